import json
import pickle
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import denote
from denote import PcfError, render
from denote.cli.commands import invoke
from domains import NAT, Poset
from operational.errors import width
from tests.helpers import TEXTBOOK, command

ODD = "(fun my_x' -> fun число -> fun 数 -> if my_x' < число then 数 else 0) 1 2"


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def everything():
    book = {"load": TEXTBOOK}
    return [
        *(denote.run(text, **book) for text in ("fact 5", "evens", "twice", "Ω", ODD)),
        *(denote.chain(text, depth=2, **book) for text in ("fact", "plus", "fact 1")),
        *(
            ask(text, **book)
            for ask in (denote.evaluate, denote.trace, denote.derive)
            for text in ("plus 1 1", "Ω", ODD)
        ),
        denote.type_of(ODD),
        denote.derive(ODD, typing=True),
        denote.domain("bool -> bool"),
        denote.domain("(𝔹⊥ ⊕ 𝕆)⊥ ⊗ {my_x < число} + P{a}"),
        denote.domain("ℤ⊥ × 𝕆", bounds="(-1, ⊥), (⊥, ⊤)"),
        denote.fixpoints("fix g. fun x. if x then true else g true"),
        denote.fixpoints("my_x ↦ b, b ↦ my_x", on="{my_x < b}"),
        denote.definable("bool -> bool", "f true ≠ false", all=True),
    ]


@pytest.fixture(scope="module")
def typeset():
    return everything()


@pytest.fixture(scope="module")
def others():
    return [
        denote.graph(ODD),
        denote.definable("bool -> bool", "f true = false"),
        denote.equiv("fun x. x", "succ"),
        denote.classify(["succ", "pred"]),
        denote.check(random=2),
    ]


def test_every_answer_has_text_json_and_html(typeset, others):
    for answer in typeset + others:
        assert render(answer, ascii=True).isascii()
        assert max(map(width, render(answer, width=60).splitlines())) <= 60, render(answer, width=60)
        assert json.loads(render(answer, "json"))
        page = answer._repr_mimebundle_()["text/html"]
        assert ElementTree.fromstring(re.sub("<img .*?>|&emsp;", "", page)).tag == "div"


def test_terms_and_types_typeset_themselves():
    assert denote.parse("fun a_b: nat. a_b")._repr_mimebundle_() == {
        "text/latex": r"$\mathsf{fun}\ \mathit{a\_b}{:}\ \mathsf{nat}.\ \mathit{a\_b}$"
    }
    assert r"\to" in denote.type_of("succ").type._repr_mimebundle_()["text/latex"]


def test_an_ascii_term_reads_back():
    shown = render(denote.evaluate("fun omega. Ω"), ascii=True).split("==>")[1]
    assert denote.parse(shown) == denote.parse("fun x. Ω")


def test_latex_is_balanced_and_leaves_no_underscore_bare(typeset):
    for answer in typeset:
        source = re.sub(r"\\[{}_]", "", render(answer, "latex", standalone=True))
        assert source.count("{") == source.count("}") and source.count("$") % 2 == 0 and "my_x" not in source
    assert r"\BinaryInfC" in render(denote.derive("1 + 1"), "latex")


@pytest.mark.skipif(
    not shutil.which("pdflatex")
    or subprocess.run(["kpsewhich", "bussproofs.sty", "tikz.sty"], capture_output=True).returncode,
    reason="needs TeX with bussproofs and TikZ",
)
def test_latex_compiles(typeset, tmp_path):
    from denote.views.latex.answers import document

    (tmp_path / "all.tex").write_text(document([render(answer, "latex") for answer in typeset]), encoding="utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL
    )
    assert done.returncode == 0, done.stdout[-600:]


def test_names_stay_text_in_pictures():
    for answer in (denote.graph(ODD), denote.derive(ODD)):
        assert "my_x' < число" in " ".join(texts(render(answer, "svg")))


def test_a_hasse_diagram_has_bottom_lowest_and_marks_what_is_not_definable():
    source = render(denote.domain("bool -> bool -> bool"), "dot")
    assert source.count("filled,rounded,dashed") == 197 - 163 and source.count(r'label="⊥ t ⊥\nt t t\n⊥ t f\npor"') == 1
    labels = ElementTree.fromstring(render(denote.domain("bool"), "svg")).iter("{http://www.w3.org/2000/svg}text")
    heights = {label.text: float(label.get("y")) for label in labels}
    assert heights["⊥"] > heights["t"] == heights["f"]


def test_pictures_mark_bounds_fixed_points_and_the_chain():
    pentagon = "{a < b < c < e, a < d < e}"
    source = render(denote.domain(pentagon, bounds="b, d"), "dot")
    assert re.findall(r'\d \[label="(.*?)"', source) == [r"a\nglb", r"b\ngiven", r"d\ngiven", "c", r"e\nlub"]
    answer = denote.fixpoints("a ↦ c, b ↦ c, c ↦ c, d ↦ e, e ↦ e", on=pentagon)
    source = render(answer, "dot")
    assert r"c\nF¹(⊥)\nleast fixed" in source and r"e\nfixed" in source
    assert re.findall(r"(\d -> \d) .*arrowhead=normal", source) == ["0 -> 3"]
    assert r"\draw[->, thick, blue] (0) to[bend left] (3);" in render(answer, "latex")
    assert r"\usepackage{tikz}" in render(answer, "latex", standalone=True).partition(r"\begin{document}")[0]


def test_a_small_diagram_is_drawn_in_the_terminal_if_it_fits():
    cube = denote.domain("P{a, b, c}")
    rows = [re.findall(r"\{.*?\}|∅", line) for line in render(cube).splitlines()[2:]]
    assert [len(row) for row in rows if row] == [1, 3, 3, 1] and rows[-1] == ["∅"] and "⊑" not in render(cube)
    assert "⊑ 1, 2, 4" in render(cube, width=28)


def test_a_domain_of_the_library_draws_itself():
    picture = Poset([("<a>", "b & c")])._repr_svg_()
    assert texts(picture)[:2] == ["<a>", "b & c"] and picture.count("<polyline") == 1
    assert NAT._repr_svg_() is None


def test_a_reduction_graph_has_rule_names_and_marks_normal_forms():
    source = render(denote.graph("(fun x. x) (1 + 1)"), "dot")
    assert source.count("peripheries=2") == 1 and "β" in source and "Op" in source


def test_a_picture_too_large_to_read_is_refused_with_a_way_out():
    with pytest.raises(PcfError, match=r"(?s)too large.*--steps"):
        render(denote.graph("fact 3", load=TEXTBOOK), "dot")


def test_without_the_extra_svg_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    assert "[pictures]" in command("domain", "--format", "svg", "bool").err
    assert "<pre>" in render(denote.domain("bool"), "html")


@pytest.mark.parametrize(
    ("name", "start"), [("a.tex", r"\documentclass"), ("a.dot", "digraph"), ("a.svg", "<?xml"), ("a.json", "{")]
)
def test_the_name_of_a_file_picks_its_format(name, start, tmp_path):
    assert command("derive", "--output", tmp_path / name, "1 + 1") == (0, "", "")
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_a_failed_export_leaves_the_file_as_it_was(tmp_path):
    (tmp_path / "a.svg").write_text("old")
    assert command("type", "--output", tmp_path / "a.svg", "1").status == 2
    assert command("run", "--output", tmp_path / "no" / "a.txt", "1").status == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.svg", "old")]


@pytest.mark.parametrize(("format", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_a_picture_is_saved_as_png_or_pdf(format, start, tmp_path, capfdbinary):
    assert command("domain", "--output", tmp_path / f"a.{format}", "bool") == (0, "", "")
    assert (tmp_path / f"a.{format}").read_bytes().startswith(start)
    assert invoke(["domain", "--format", format, "bool"]) == 0 and capfdbinary.readouterr().out.startswith(start)
    assert "needs a file" in command("domain", "--format", format, "bool").err


@pytest.mark.parametrize("name", ["run", "chain"])
def test_the_table_is_printed_before_a_formula_is_sought(name, monkeypatch, capsys):
    printed = []
    monkeypatch.setattr("denote.questions.denotational._formula", lambda *_, **__: printed.append(capsys.readouterr()))
    assert invoke([name, "fun x. x + 1"]) == 0
    assert len(printed) == 1 and "4  5  6" in printed[0].out


def test_an_answer_takes_its_formula_into_a_pickle():
    assert pickle.loads(pickle.dumps(denote.run("fun x. x + 1"))).formula.expression == "x + 1"
