"""Working, in each format."""

import json
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

import denote
from denote.working.blocks import Cases, Line, Lines, Paragraph, Part, Rows, Working
from denote.working.denoting.blackboard import raised

LONG = " + ".join(f"f (x{i} ∸ 1)" for i in range(40))
HOSTILE = r"<b>\input{x}$&%"
CHAIN = Lines("f 0", [Line("=", "0 + 1", "unfolding `f`", routine=True), Line("⊑", "1", "arithmetic")])
WORKING = Working(
    [
        Paragraph(f"For all `n ∈ ℕ⊥`, `⊔ₖ Fᵏ⁺¹(⊥)(n) = n! if n ≠ 0 and ¬p; ⊥ otherwise`. {HOSTILE} `{HOSTILE}`"),
        Part("Lemma.", [Cases([Part("`n = 0`", [CHAIN]), Part("`n > 0`", [Lines(LONG, [Line("=", LONG, "why")])])])]),
        Rows(["x", "left"], [["⊥", "0"], ["true", "1"]]),
    ]
)


def shown(format="text", **look):
    return denote.render(replace(denote.run("1"), working=WORKING), format, **look)


def test_routine_steps_are_merged_unless_all_is_wanted():
    assert "  n = 0   f 0 ⊑ 1   unfolding f; arithmetic" in shown().splitlines()
    assert "  n = 0   f 0 = 0 + 1   unfolding f\n              ⊑ 1       arithmetic" in shown(full=True)


@pytest.mark.parametrize("width", [50, 80, 120])
def test_text_is_wrapped_and_never_cut(width):
    text = shown(width=width)
    assert max(map(len, text.splitlines())) <= width
    assert " ".join(text.split()).count(LONG) == 2
    assert shown(width=width, ascii=True).isascii()


def test_every_raised_letter_is_an_exponent_in_latex_and_in_ascii():
    letters = "abcdefghijklmnoprstuvwxyz"
    answer = replace(denote.run("1"), working=Working([Lines(f"2{raised(x)}") for x in letters]))
    assert re.findall(r"\^\{(\w)\}", denote.render(answer, "latex")) == list(letters)
    assert re.findall(r"2\^(\w)", denote.render(answer, ascii=True)) == list(letters)


def test_json_has_the_blocks():
    blocks = json.loads(shown("json"))["working"]
    assert [block["kind"] for block in blocks] == ["paragraph", "part", "rows"]
    assert "working" not in json.loads(denote.render(denote.run("1"), "json"))


def test_html_holds_no_markup_of_the_users():
    html = shown("html")
    assert "<b>" not in html
    assert not any(r"\input" in piece for piece in re.findall(r"\\\(.*?\\\)", html))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_fits_the_page(tmp_path):
    (tmp_path / "w.tex").write_text(shown("latex", standalone=True), encoding="utf-8")
    done = subprocess.run(["pdflatex", "-halt-on-error", "w.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0
    assert "Overfull" not in done.stdout
    assert not re.search(r"U\+(?!00[2-7])", shown("latex"))
