"""The stored form of proofs, and verify."""

import json
import re
from pathlib import Path

import pytest

import denote
from denote.cli.session import Session
from denote.proofs import rules
from denote.proofs.checker import check
from denote.proofs.core import core_of
from denote.saving.documents import documents
from denote.saving.reading import claim_in, proof_in
from denote.saving.writing import stored
from operational.errors import Source
from operational.limits import Budget
from operational.syntax.scopes import PREDEFINED
from operational.syntax.spellings import WORDS
from operational.syntax.terms import App, Binary, Defined, Definition, Fix, Fun, If, Let, Num, Unary, Var
from operational.syntax.types import NAT, Arrow
from operational.typing.principal import type_of
from tests.helpers import ROOT, TEXTBOOK, answers, command, process, programs
from tests.proof_notation import below, claim, fixed_point, use

VERSION_1 = ROOT / "tests" / "cases" / "proofs_version_1.jsonl"
LINES = VERSION_1.read_text("utf-8").splitlines()
DOUBLE, SUM = json.loads(LINES[0]), json.loads(LINES[1])


def read_back(data):
    [document] = documents(Source("", json.dumps(data)))
    return (found := claim_in(document)), proof_in(document, found, Budget())


def with_line(text, **more):
    """A proof of a true claim, by way of one line."""
    steps = [{"relation": "=", "term": text, "reasons": []}]
    return DOUBLE | {"tree": {"rule": "calculation", "depth": 0, "steps": steps}} | more


@pytest.fixture
def verify(tmp_path):
    def run(content, *options):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / "saved.json").write_text(text, encoding="utf-8")
        return command("verify", tmp_path / "saved.json", *options)

    return run


# What is saved reads back


def test_proofs_of_version_1_stay_valid():
    """No line of the file is ever written again: later releases must read what earlier ones wrote."""
    assert [answer["valid"] for answer in answers("verify", VERSION_1)] == [True] * len(LINES)


@pytest.mark.parametrize("line", LINES, ids=range(len(LINES)))
def test_writing_loses_nothing(line):
    found = read_back(json.loads(line))
    assert read_back(stored(*found)) == found


AWKWARD = ["x'", "α", "Yx", "μx", "Y_nat", "n·f", "type", "nat", "N", "and", "fst", "snd", "_", "unit", "int"]


@pytest.mark.parametrize("name", [*PREDEFINED, *WORDS, *AWKWARD, "fun", "n₁", "two words", "@s", "1", "Fᵏ"])
def test_a_variable_may_have_any_name(name):
    x, f = Var(name), Var("f")
    recursion = Fix(name, Arrow(NAT, NAT), Fun("n", NAT, App(x, Unary("pred", Var("n")))))
    namesake = Defined(Definition(name, recursion))
    lines = [
        Binary("=", App(f, x), x),
        Let(name, App(namesake, Unary("pred", x)), If(Unary("not", Binary("=", x, x)), App(App(f, x), x), x)),
        Fun(name, NAT, App(namesake, x)),
    ]
    reasons = (
        rules.Unfold(namesake, App(App(rules.HOLE, x), rules.HOLE)),
        rules.Use("a", ((name, x),), App(f, rules.HOLE)),
    )
    proof = rules.Argument(name, None, rules.Calculation(tuple(rules.Step("=", line, reasons) for line in lines)))
    stated = rules.Claim(rules.Statement((("f", NAT),), (), namesake, "=", f), NAT, claim("0 ≅ 0").conventions)
    claim_again, again = read_back(stored(stated, proof))

    def terms(argument):
        step = argument.proof.steps[0]
        assert step.reasons[1].instance[0][0] == argument.name
        inside = [*(s.term for s in argument.proof.steps), *(r.place for r in step.reasons), step.reasons[0].recursion]
        return [Fun(argument.name, NAT, term) for term in inside]

    assert claim_again == stated and terms(again) == terms(proof)


def test_an_iterate_is_renamed_with_what_is_known_of_it():
    true_claim = claim("one ⊑ one + 0")
    proof = fixed_point("one", "r", "one + 0", below(), below())
    steps = below(use("h"), rules.Use("rᵏ grows"), rules.Unfold(true_claim.statement.left))
    proof = rules.FixedPointInduction(
        "h", (), (("rᵏ", proof.recursions[0][1]),), Var("rᵏ"), proof.right, below(), steps
    )
    check(true_claim, proof, Budget())
    assert denote.verify(stored(true_claim, proof)).valid


def test_generated_terms_read_back():
    for term in programs(150):
        τ = type_of(term)
        if τ.closed and term.size < 300:
            stated = rules.Claim(rules.Statement((), (), term, "=", Num(0)), τ, claim("0 ≅ 0").conventions)
            proof = rules.Calculation((rules.Step("=", core_of(term, τ, {}, stated.conventions, Budget())),))
            assert read_back(stored(stated, proof)) == (stated, proof)


def test_a_side_carries_its_own_definitions():
    left, right = "let f = 1; let g = f + 1; let f = g + 1; let pred = pred(f); pred + g", "let f = 4; f + 0"
    proof = denote.equiv(left, right).proof
    assert denote.run(proof["left"]).value == denote.run(proof["right"]).value == 4
    shown = str(denote.verify(proof))
    assert "f = 1" in shown and "f' = g + 1" in shown and "f'' = 4" in shown and "= f'' + 0" in shown


# The command


def test_an_answer_of_equiv_is_verified_from_a_pipe():
    arguments = "-l", TEXTBOOK, "--strategy", "value", "--free", "s: nat", "sum s", "total s 0"
    assert "proof" not in answers("equiv", *arguments)[0]
    saved = command("equiv", "--explain", "--json", "--ascii", *arguments).out
    finished = process("verify", "-", stdin=saved.encode())
    assert finished.status == 0
    assert finished.out.startswith("valid\n    sum s\n  = total s 0\n  at nat, for all s: nat, by value, on ℕ")


def test_the_fields(verify):
    found = json.loads(verify(SUM, "--json").out)
    assert found["valid"] is True and "why" not in found
    assert all(found[key] == SUM[key] for key in ("left", "relation", "right", "type", "strategy", "numbers"))


def test_python_takes_a_file_a_text_or_a_dictionary():
    for saved in (VERSION_1, str(VERSION_1), LINES[0], json.dumps(DOUBLE, indent=2, sort_keys=True), DOUBLE):
        assert denote.verify(saved).valid
    wrong = json.dumps(DOUBLE | {"right": "fun x. x"})
    assert denote.verify(f"{wrong}\n{LINES[0]}").right == "fun x. x"
    for nothing in ("", {}, {"proof": {1}}, Path("missing.json")):
        with pytest.raises(denote.PcfError):
            denote.verify(nothing)


def test_the_repl_takes_the_strategy_from_the_file(capsys):
    session = Session()
    session.handle(":set strategy value")
    session.handle(f":verify {VERSION_1}")
    shown = capsys.readouterr().out
    assert shown.count("valid\n") == len(LINES) and "invalid" not in shown and "by name" in shown


def test_a_wrong_proof_names_the_step(verify):
    status, out, _ = verify(LINES[1].replace("acc + sum n", "acc * sum n") + "\n" + LINES[0])
    assert status == 1 and out.startswith("invalid: the claim, lemma 1, the induction: step 1") and "\nvalid\n" in out


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"type": "bool -> bool"}, "left side"),
        ({"left": "fun x: bool. 0", "right": "fun x: bool. 0"}, "left side"),
        ({"left": "1 1", "right": "1 1"}, "left side"),
        ({"right": "fun x. [-]"}, "right side has a hole"),
        ({"left": "por true", "right": "por true", "type": "bool -> bool", "strategy": "value"}, "by name only"),
    ],
)
def test_the_claim_is_one_that_equiv_could_make(verify, change, why):
    status, out, _ = verify(DOUBLE | change)
    assert status == 1 and why in out


def test_the_proofs_definitions_do_not_reach_the_claim(verify):
    assert verify(SUM | {"left": "sum"}).status == 2


@pytest.mark.parametrize(
    "said",
    [{"verdict": "different"}, {"denotations": "different"}, {"type": "nat"}, {"context": "[-] 0"}, {"left": "0"}],
)
def test_an_answer_that_contradicts_its_proof_is_invalid(verify, said):
    assert verify({"verdict": "equivalent", "proof": DOUBLE}).status == 0
    status, out, _ = verify({"verdict": "equivalent", "proof": DOUBLE} | said)
    assert status == 1 and f"as its {next(iter(said))}" in out


def test_below_is_not_vouched_for_as_equivalent(verify):
    [answer] = answers("equiv", "--explain", "--preorder", "fun x. x * 0", "fun x. 0")
    assert verify(answer).status == 0 and verify(answer | {"verdict": "equivalent"}).status == 1


def test_out_of_bounds_is_not_valid(verify):
    status, out, _ = verify(SUM, "--steps", 30, "--json")
    assert status == 3 and json.loads(out)["valid"] is False and "out of steps" in json.loads(out)["why"]


def test_an_answer_without_a_proof_is_not_passed_over(verify):
    status, out, err = verify(command("equiv", "--explain", "--json", "0", "1").out + LINES[0])
    assert status == 2 and out.startswith("valid") and ":1:1: error: this answer has no proof" in err


_DOUBLING = [{"name": f"d{i}", "term": f"d{i - 1} + d{i - 1}" if i else "0"} for i in range(60)]
BAD = {
    "is empty": " \n",
    "not a JSON object": "fun x. x",
    "has no proof": "{}",
    "is not JSON": '{"version": 1, left: 2}',
    "reads up to 1": DOUBLE | {"version": 2, "tree": "of a new kind", "more": 0},
    "version must be a whole number": DOUBLE | {"version": True},
    "depth must be a whole number": LINES[0].replace('"depth": 0', '"depth": ' + "9" * 5000),
    "has no field tree": {key: value for key, value in DOUBLE.items() if key != "tree"},
    "has the field left twice": LINES[0].replace('"left"', '"left": "0", "left"', 1),
    "por, which means nothing": DOUBLE | {"por": True},
    "strategy must be one of": DOUBLE | {"strategy": "need"},
    "proof must be an object": {"proof": "obvious"},
    "tree.rule must be one of": DOUBLE | {"tree": {"rule": "admit"}},
    "type without variables": DOUBLE | {"type": "'a -> 'a"},
    "free[0].name must be a name": DOUBLE | {"free": [{"name": "x) (assert false", "type": "nat"}]},
    "has a variable twice": DOUBLE | {"free": [{"name": "y", "type": "nat"}, {"name": "y", "type": "bool"}]},
    "program with one term": DOUBLE | {"left": "0; fun x. x + x"},
    "left:1:1: error: unknown name textbook": DOUBLE | {"left": "textbook"},
    "steps[0].term:1:4: error": with_line("1 +"),
    "must be one term": with_line("let a = 1; a"),
    "must be closed": DOUBLE | {"definitions": [{"name": "a", "term": "a"}]},
    "is defined twice": DOUBLE | {"definitions": [{"name": "a", "term": "0"}] * 2},
    "nested more than 600": '{"proof": ' + "[" * 100_000,
    "nested more than 4,000": with_line("fun x: nat. " * 4001 + "0"),
    "200,000 nodes": with_line("d59", definitions=_DOUBLING),
    "200,000 characters": with_line(" " * 200_000 + "0"),
    "is too long": " " * 6_000_000,
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_input_is_refused_with_its_cause(verify, cause):
    status, out, err = verify(BAD[cause])
    assert (status, out) == (2, "") and cause in err


def test_a_proof_cut_anywhere_is_cut_short():
    text = json.dumps(DOUBLE | {"relation": "⊑"})
    for end in range(1, len(text)):
        with pytest.raises(denote.PcfError, match="cut short"):
            denote.verify(text[:end])


def test_a_files_text_does_not_drive_the_terminal(verify):
    status, out, _ = verify(LINES[1].replace('"name": "hypothesis", "inst', '"name": "\\u001b[2J\\nvalid", "inst'))
    assert status == 1 and "\x1b" not in out and "\nvalid" not in out


def test_the_manuals_example_is_valid():
    [example] = re.findall(r"```json\n(.*?)```", (ROOT / "docs" / "proofs.md").read_text("utf-8"), re.DOTALL)
    assert denote.verify(example).valid
