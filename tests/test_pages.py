"""What is handed in: LaTeX that fits its page, and pictures that explain themselves."""

import math
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import denote
from denote import render
from denote.views.latex.answers import document
from tests.helpers import TEXTBOOK

BOOK = {"load": TEXTBOOK}
LONG = (
    "fun first_one second_one. if first_one < second_one then " + " + ".join(["first_one * second_one"] * 4) + " else 0"
)
SCALED = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


def large_answers():
    return [
        denote.run("fact 100", **BOOK),
        denote.run("fun n. fact (20 * n) = 0 + 0 * n", upto=60, **BOOK),
        denote.run("fun (b: bool) n. fact (20 * n)", **BOOK),
        denote.run("fun n. n + " + "7" * 200),
        denote.chain("fun (b: bool). 1", depth=80),
        denote.type_of(f"fun {'x_' * 90}. {LONG}"),
        denote.evaluate("fact 120", **BOOK),
        denote.trace(f"({LONG}) 1 {'9' * 150}", steps=4),
        denote.derive("fact 3", **BOOK),
        denote.derive("fib 3", strategy="value", **BOOK),
        denote.derive("pred(" * 70 + "99" + ")" * 70),
        denote.derive(LONG, typing=True),
        denote.derive("plus Ω 1", **BOOK),
    ]


@pytest.mark.skipif(
    not shutil.which("pdflatex") or subprocess.run(["kpsewhich", "bussproofs.sty"], capture_output=True).returncode,
    reason="needs TeX with bussproofs",
)
@pytest.mark.slow
def test_large_answers_fit_the_page_without_being_scaled(tmp_path):
    source = document([render(answer, "latex") for answer in large_answers()])
    assert SCALED in source
    (tmp_path / "all.tex").write_text(source.replace(SCALED, r"\mbox"), encoding="utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL
    )
    assert done.returncode == 0, done.stdout[-600:]
    assert not re.findall(rb"Overfull.*", done.stdout)


def test_a_broken_number_keeps_every_digit():
    for answer in (denote.run("fact 100", **BOOK), denote.run("fun (b: bool). fact 100", **BOOK)):
        assert str(math.factorial(100)) in re.sub(r"\\allowbreak\s", "", render(answer, "latex"))
    assert max(map(len, render(denote.run("fact 2000", **BOOK), "latex").splitlines())) < 300
    assert str(math.factorial(100)) in render(denote.graph(str(math.factorial(100))), "dot").replace(r"\n", "")


@pytest.mark.parametrize(("text", "options"), [("fact 3", BOOK), ("fib 4", BOOK), (LONG, {"typing": True})])
def test_the_parts_of_a_derivation_make_up_the_whole(text, options):
    answer = denote.derive(text, **options)
    rules = {}
    for part in re.findall(r"(?s)\\begin\{center\}\\resizebox.*?\\DisplayProof", render(answer, "latex")):
        name = re.search(r"\\mathcal\{D\}_\{(\d+)\} =", part)
        pieces = re.findall(r"\\AxiomC\{\$\\mathcal\{D\}_\{(\d+)|\\scriptsize (.*)\}", part)
        rules[name and name[1]] = [rule for cited, own in pieces for rule in (rules[cited] if cited else [own])]

    def expected(node):
        return [*(rule for premise in node.premises for rule in expected(premise)), node.rule]

    assert len(rules) > 2 and rules[None] == expected(answer.tree)


def test_a_small_derivation_is_left_whole():
    assert r"\mathcal" not in render(denote.derive("(fun x. x + 1) 2"), "latex")


@pytest.mark.parametrize(
    ("ask", "text", "title", "key"),
    [
        (denote.chain, "fix f n. n", "The Kleene chain of ⟦fix f n. n⟧", "a value that is new at this k"),
        (denote.run, "fun x. x < 1", "⟦fun x. x < 1⟧ ∈ ℕ⊥ → 𝔹⊥", "⊥: no value"),
        (denote.graph, "1 < 2", "The reductions of 1 < 2", "a normal form"),
        (denote.derive, "1 / 0", "The evaluation of 1 / 0", "where the attempt ends"),
        (
            denote.fixpoints,
            "fun b: bool. b",
            "Fixed points in ⟦bool⟧",
            "a line goes up to an element that is just above",
        ),
    ],
)
def test_a_picture_has_a_title_and_a_key(ask, text, title, key):
    words = [e.text for e in ElementTree.fromstring(render(ask(text), "svg")).iter("{http://www.w3.org/2000/svg}text")]
    assert words[0] == title and key in words
