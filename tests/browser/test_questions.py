"""Each question, and what can be done with its answer."""

import json
import re
import shlex

import pytest
from playwright.sync_api import expect

from denote.web.building.catalogue import example
from tests.browser.driver import PATIENCE
from tests.helpers import ROOT, answers, command

FACT = "let fact = fix f. fun n. ifz n then 1 else n * f (n - 1)\n"
ITERATION = """let rec outside (f: nat -> nat) n x = ifz n then x else f (outside f (n - 1) x)
let rec inside (f: nat -> nat) n x = ifz n then x else inside f (n - 1) (f x)
outside
inside"""
EXAMPLES = sorted((ROOT / "examples").glob("*.pcf"))
COMPARED = ["type", "status", "value", "depth", "result", "table", "parts", "verdict"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("fact 5", "⟦fact 5⟧ = 120 ∈ ℕ⊥"),
        ("fact", "1\t1\t2\t6\t24\t120"),
        (":chain --depth 3 fact", "3\t⊥\t1\t1\t2\t⊥"),
        (":type fun f. f 0 + 1", "(nat -> nat) -> nat"),
        (":eval --strategy need fact 3", "fact 3 ⇓ 6"),
        (":trace fact 1", "a value after 8 steps"),
        (":derive fact 1", "fact 1 ⇓ 1"),
        (":derive --typing fun x. x + 1", "x: nat ⊢ x + 1 : nat"),
        (":graph (fun x. x + x) (1 + 2)", "7 terms, 8 edges"),
        (":check fact 3", "no law is broken"),
        (":check --random 3 --seed 1", "no law is broken on 3 terms"),
        (":equiv fun x: nat. 0 ; fun x. x * 0", "different, in the context"),
        (":equiv fun x: nat. x + x ; fun x. 2 * x", "\nequivalent"),
        (":domain bool -> bool", "11 elements"),
        (":fixpoints fun b: bool. true", "least fixed point  true"),
        (":definable bool -> bool ; f ⊥ = true ; f true = false", "monotone"),
        (":help", ":equiv LEFT ; RIGHT"),
    ],
)
def test_a_command(visitor, text, expected):
    assert expected in visitor.ask(FACT + text)
    assert visitor.answers.locator(".error").count() == 0


def test_a_newcomer_needs_no_command(visitor):
    visitor.ask("(fun x. 0) (1 / 0)\n0")
    expected = {"Chain": "k", "Type": ": nat", "Evaluate": "⇓ 0", "Trace": "after 1 step", "Step": "Next step"}
    expected |= {"Derive": "0 ⇓ 0", "Typing": "⊢", "Graph": "normal form", "Check": "no law", "Compare": "equivalent"}
    for label, words in expected.items():
        assert words in visitor.choose(label), label
    assert "⊥ ∈" not in visitor.choose("Meaning")
    assert "⊥ ∈" in visitor.choose("value")
    for name in ("Equivalence", "Domain", "Fixed points", "Definable"):
        visitor.press(name)
    visitor.shown()
    assert visitor.answers.locator(".result").count() == 6


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_an_example_has_the_answers_of_the_command_line(visitor, path, monkeypatch):
    monkeypatch.chdir(ROOT)
    lines = re.findall(r"^#   denote (.*?)(?: +=> .*)?$", path.read_text(encoding="utf-8"), re.MULTILINE)
    loading = [line for line in lines if " -l " in line]
    asked = [line for line in lines if line not in loading][:1] + loading
    expected = [answer for line in asked for answer in answers(*shlex.split(line), "--timeout", "100")]
    sheet = example(path)["sheet"]
    options = f"ask={sheet['ask']}&strategy={sheet['strategy']}&"
    shown = visitor.ask(f":set json\n:set timeout 100\n{sheet['text']}", options)
    found = [json.loads(line) for line in shown.splitlines() if line.startswith("{")]
    assert expected
    assert [list(map(answer.get, COMPARED)) for answer in found] == [list(map(a.get, COMPARED)) for a in expected]


def test_the_menu_opens_an_example(visitor):
    visitor.ask("1")
    visitor.page.get_by_label("Examples and drafts").select_option("harper.pcf")
    assert "⟦fib 10⟧ = 55" in visitor.shown()
    expect(visitor.page.get_by_label("value", exact=True)).to_be_checked()


def test_a_formula_is_typeset_and_copied_as_latex(visitor):
    shown = visitor.ask(FACT + "fact")
    assert "proved" in shown
    assert "\\(" not in shown
    assert "n!" in visitor.answers.locator(".katex-html").text_content()
    assert visitor.answers.locator("table").count() == 1
    visitor.press("Copy as LaTeX")
    expect(visitor.page.get_by_role("status")).to_have_text("LaTeX copied")
    assert visitor.clipboard() == command("run", "--format", "latex", FACT + "fact").out.rstrip("\n")


@pytest.mark.parametrize(("label", "text"), [("Compare", ITERATION)], ids=["equiv"])
def test_the_working_is_shown_and_typeset(visitor, label, text):
    visitor.ask(FACT + text)
    visitor.choose(label)
    assert visitor.answers.locator(".working").count() == 0
    assert "\\(" not in visitor.choose("Show the working")
    assert visitor.answers.locator(".working .katex").count() > 3
    assert visitor.answers.locator(".katex-error, [mathcolor]").count() == 0


def test_a_saved_proof_is_valid_at_the_command_line_and_on_the_page(visitor, tmp_path):
    visitor.ask(ITERATION, "ask=equiv&")
    proof = tmp_path / "mine.json"
    proof.write_bytes(visitor.saved_by("Save proof").read_bytes())
    assert answers("verify", proof)[0]["valid"] is True
    visitor.page.locator("#chooser").set_input_files(proof)
    expect(visitor.answers).to_contain_text(re.compile(r"proof.json\s*valid"), timeout=PATIENCE)
    assert "error: " in visitor.ask(":verify proof.json"), "a link must not see the file"


def test_a_derivation_folds(visitor):
    visitor.ask(":derive 1 + 2 * 3")
    premise = visitor.answers.get_by_text("2 ⇓ 2")
    expect(premise).to_be_visible()
    visitor.answers.get_by_role("button", name=re.compile(r"^2 \* 3 ⇓ 6")).press("Enter")
    expect(premise).to_be_hidden()


def test_a_redex_is_clicked(visitor):
    visitor.ask(":step (fun x. x + x) (1 + 2)")
    last = visitor.answers.locator("tr").last
    visitor.answers.locator(".redex .redex").click()
    expect(last).to_contain_text("(fun x. x + x) 3")
    visitor.press("Back")
    expect(last).to_contain_text("(fun x. x + x) (1 + 2)")
    visitor.press("Next step")
    expect(last).to_contain_text("1 + 2 + (1 + 2)")


def test_a_diagram_is_drawn_and_saved(visitor):
    visitor.ask(":domain bool -> bool")
    assert visitor.answers.get_by_role("img", name="11 elements").locator(".node").count() == 11
    assert visitor.saved_by("Save picture").read_text(encoding="utf-8").startswith("<svg xmlns=")
