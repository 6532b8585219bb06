import codecs

import pytest

import denote
from denote import PcfError, fill, parse, substitute
from operational.errors import width
from operational.limits import MAX_NESTING
from tests.helpers import command, programs

SPELLINGS = [
    ["fun x: nat. x", "fn x:Nat => x", "λ(x : ℕ) x", r"\x: nat -> x", "fun (𝑥: nat). x", "type N = nat\nfun x: N. x"],
    [
        "fun (f: nat -> bool) (x y: nat). f x",
        "λf: ℕ → 𝔹. λx y: nat. f(x)",
        "fun (f: nat->bool)(x: nat)(y: nat) ap(f; x)",
    ],
    ["3", "s(s(s(z)))", "suc (suc (suc zero))", "S(succ 1)", "003"],
    ["zero?(x)", "iszero x", "zero(x)", "zero x", "zero? x"],
    ["a - b * c != d", "a − b × c ≠ d", "(a - (b * c)) != d"],
    ["if b then t else u", "if(b; t; u)", "if (b) then (t) else (u)"],
    ["ifz(t; u; x. x)", "ifz{u; y.y}(t)", "ifz t { z => u | s(x) => x }", "ifz t { | z => u | s x => x }"],
    ["fix(f)", "Y f", "fix f", "Y(f)"],
    ["fix x. f x", "fix x f x", "Yx. f x", "Y x. f x", "rec x => f x"],
    ["fix x: nat. f x", "fix x:nat f x", "fix x:nat is f x", "fix (x: nat) f x"],
    ["fun{nat; bool}(f.x.f x)", "fun f (x: nat): bool is f x", "let rec f (x: nat): bool = f x"],
    ["fixfun f x -> f x", "let rec f x = f x", "let rec f = fun x. f x", "fix f x -> f x"],
    ["rec{u; x.y.y}(t)", "rec t { z => u | s(x) with y => y }"],
    ["let f = fun x. x in f", "let f x = x in f end", "let val f is fn x => x in f"],
    ["Ω", "omega", "⊥", "fix x x"],
    ["por t u", "por(t, u)"],
    ["f [-]", "f [−]", "f []"],
    ["p (pred y)", "p pred (y)", "p pred(y) # comment", "p (* a (* nested *) one *) pred(y) -- more\n// and more"],
    ["f x", "g := f\ng x", "g y = f y;; f x", "f\n  x", "f\n(x)"],
    ["x' é", "x′ e\u0301", "x'\u00a0é"],
]


@pytest.mark.parametrize("spellings", SPELLINGS, ids=lambda spellings: spellings[0])
def test_spellings_of_one_term(spellings):
    first, *others = map(parse, spellings)
    assert others == [first] * len(others)


def test_the_three_forms_of_recursion_stay_apart():
    assert len({parse("fix(fun f x. f x)"), parse("fix f. fun x. f x"), parse("fixfun f x. f x")}) == 3


def test_equality_is_up_to_renaming_only():
    assert parse("fun x y. x") == parse("fun y x. y")
    assert parse("fun x y. x") != parse("fun x y. y")
    assert parse("fun x. y") != parse("fun y. y")
    assert parse("1") != parse("true")


@pytest.mark.parametrize("by_value", [False, True])
def test_printing_then_reading_is_the_identity(by_value):
    for term in programs(400, by_value, por=not by_value):
        assert parse(str(term)) == term


@pytest.mark.parametrize(
    "text",
    [
        "a - (b - c) - d",
        "f (g x) fun y. y",
        "(fun x. x) 1",
        "a + if b then c else d",
        "fun succ. @succ(succ)",
        "f x == 1",
        "fix f n. f n",
        "g fix f (n: nat). f n",
        "fix f (Yx). f Yx",
    ],
)
def test_no_needless_brackets(text):
    assert str(parse(text if "==" not in text else f"({text})")) == text


def test_substitution_avoids_capture_and_filling_does_not():
    assert substitute("fun y. x y", x="y") == parse("fun a. y a")
    assert substitute("fun x. x", x="y") == parse("fun x. x")
    assert substitute("rec{x; y.r.x + y + r}(0)", x="y r") == parse("rec{y r; a.b.y r + a + b}(0)")
    assert fill("fun y. [-]", "y") == parse("fun a. a")


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("1 +", "1:4", "expected a term"),
        ("let x = 1\nif x then", "2:10", "the text ends"),
        ("(1))", "1:4", "closes nothing"),
        ("1 $ 2", "1:3", "character $"),
        ("1 (* 2", "1:3", "never closed"),
        ("1 < 2 < 3", "1:7", "do not chain"),
        ("fun x: nta. x", "1:8", "did you mean nat"),
        ("fun if. 1", "1:5", "reserved"),
        ("let f x = f x", "1:11", "let rec f"),
        ("let twice f x = f (f x)\ntwice pred (3)", "2:", "write (pred)"),
        ("1 + 1\n(2)", "1:5", "end the last one with ;"),
        ("succ(true)", "1:6", "has type bool, but succ needs nat"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, place, words):
    done = command("run", text)
    assert done.status == 2
    assert f"<text>:{place}" in done.err and words in done.err and "^" in done.err


PROGRAM = "# größer\nlet été x =\n\tx\u00a0× 2\nété 21"


@pytest.mark.parametrize(
    "data",
    [
        PROGRAM.encode(),
        codecs.BOM_UTF8 + PROGRAM.encode(),
        PROGRAM.encode("utf-16"),
        codecs.BOM_UTF16_BE + PROGRAM.encode("utf-16-be"),
        PROGRAM.encode("cp1252"),
        PROGRAM.replace("\n", "\r\n").encode(),
        PROGRAM.replace("\n", "\r").encode(),
        "(λx. x * 2) 21".encode("cp1253"),
    ],
)
def test_files_as_people_save_them(data, tmp_path):
    (tmp_path / "a.pcf").write_bytes(data)
    assert denote.run(tmp_path / "a.pcf").value == 42


@pytest.mark.parametrize(
    ("data", "words"),
    [(b"\x89PNG\r\n\x1a\n\0\0", "not a text file"), (b" " * 6_000_000, "5 MB")],
    ids=["image", "long"],
)
def test_what_is_no_program_text_is_refused(data, words, tmp_path):
    (tmp_path / "a.pcf").write_bytes(data)
    with pytest.raises(PcfError, match=words):
        denote.run(tmp_path / "a.pcf")


@pytest.mark.slow
def test_the_deepest_terms_are_read_printed_compared_and_run():
    text = "1 + (" * (MAX_NESTING - 1) + "1" + ")" * (MAX_NESTING - 1)
    term = parse(text)
    assert parse(str(term)) == term
    assert denote.run(term).value == denote.evaluate(term).value == MAX_NESTING


@pytest.mark.parametrize("text", ["(" * 20_001 + "1" + ")" * 20_001, "1" + " + 1" * 20_001], ids=["brackets", "sums"])
def test_deeper_terms_are_refused(text):
    with pytest.raises(PcfError, match="nested more than"):
        parse(text)


@pytest.mark.parametrize("piece", ["1 + ", "f ", "fun x. "])
def test_reading_stops_where_the_limit_is_passed(piece):
    with pytest.raises(PcfError, match="nested more than") as refusal:
        parse(piece * 3 * MAX_NESTING + "1 ) is never read")
    assert refusal.value.at.start < len(piece) * (MAX_NESTING + 5)


@pytest.mark.parametrize("columns", [20, 80])
def test_an_excerpt_fits_its_width_and_points_at_its_place(columns):
    with pytest.raises(PcfError) as refusal:
        parse("中 + " * 50 + "?" + " + 1" * 50)
    line, carets = refusal.value.at.excerpt(str, columns).split("\n")
    assert columns - 3 <= width(line) <= columns
    assert width(line[: line.index("?")]) == carets.index("^")


def test_a_term_that_uses_definitions_prints_without_them():
    assert str(parse("double x = x + x\ndouble 1")) == "(fun x. x + x) 1"
