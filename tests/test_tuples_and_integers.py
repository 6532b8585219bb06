"""What pairs, unit, mutual recursion and integers denote, and how that is tabulated, staged and defined."""

import re

import pytest

import denote
from denote import interpret
from denote.definability.elements import FiniteType
from denote.generation.annotations import with_numbers
from denote.generation.definitions import written_out
from denote.harness.campaigns import random_terms
from denote.semantics.approximants import approximant
from denote.semantics.exact import ExactModel
from denote.semantics.staged.emission import Emitter, Mode
from denote.semantics.staged.execution import Staged
from domains import BOTTOM
from operational.errors import Source
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.programs import read_type
from operational.syntax.scopes import Scope
from operational.syntax.substitution import substitute
from operational.syntax.terms import Project, Var
from tests.helpers import answers

PARITY = "let rec even n = n = 0 || odd (n - 1) and odd n = n != 0 && even (n - 1)"
STRATEGIES = pytest.mark.parametrize("by_value", [False, True])


def test_by_name_each_part_has_its_own_outcome():
    parts = denote.run("(1, Ω + 1, (fix f n -> ifz n then () else f (n - 1)) 9)", depth=3).parts
    assert [part.status for part in (parts[0], *parts[1].parts)] == ["defined", "bottom", "unknown"]
    assert str(denote.run("(Ω : nat * bool)").outcome) == "(⊥, ⊥)"
    assert denote.run("(1, Ω + 1)", strategy="value").status == "bottom"


def test_the_parts_of_a_fixed_point_come_at_different_depths():
    answer = denote.chain("fix p. (1, fst p + 1)", depth=3)
    assert [[part.value for part in d.parts] for d in answer.iterates] == [[None, None], [1, None], [1, 2], [1, 2]]
    assert answer.stationary == 2


def test_a_tuple_of_functions_shows_their_tables():
    text = "fix p. (fun n. n = 0 || snd p (n - 1), fun n. n != 0 && fst p (n - 1))"
    (answer,) = answers("chain", "--depth", 2, "--upto", 2, text)
    tables = [[row.get("value") for row in part["table"]] for part in answer["iterates"][2]["parts"]]
    assert tables == [[None, True, False, None], [None, False, True, None]]
    assert answer["stationary"] is None


@pytest.mark.parametrize("strategy", ["name", "value"])
def test_a_function_of_a_tuple_is_tabulated_like_a_curried_one(strategy):
    tupled, curried = (
        denote.run(f"fun {header}. if b then x else y", upto=1, strategy=strategy).table
        for header in ("(b, x, y)", "b x y")
    )
    assert [axis.name for axis in tupled.axes] == ["b", "x", "y"]
    assert [(row.place, row.status, row.value) for row in tupled] == [(r.place, r.status, r.value) for r in curried]
    assert tupled[-1].args == ((False, (1, 1)),)


def test_json_has_lists_for_tuples():
    (answer,) = answers("run", "--upto", 0, "fun (u: unit, n: nat). (n, u)")
    assert answer["table"][-1]["args"] == [[[], 0]]
    assert [part["value"] for part in answer["table"][-1]["parts"]] == [0, []]


def test_tables_on_integers_cover_both_sides_of_zero():
    answer = denote.run("fun n. if n < -20 then 0 else n - 1", upto=2)
    assert [(*row.args, row.value) for row in answer.table] == [(None, None), *((n, n - 1) for n in range(-2, 3))]
    assert "ℤ⊥ → ℤ⊥" in str(answer)
    assert -21 in denote.run(answer.term, numbers="int").table.wider.axes[0].arguments


def test_python_values():
    swap = interpret("fun (x, y). (y, x)")({})
    assert swap((1, ())) == ((), 1) and swap((1, 2, 3)) == ((2, 3), 1) and swap(BOTTOM) == (BOTTOM, BOTTOM)
    assert interpret("fst p", strategy="value")({"p": (1, BOTTOM)}) is BOTTOM
    assert interpret("f (1, Ω)")({"f": lambda p: max(p)}) is BOTTOM
    assert interpret("x - 3", numbers="int")({"x": -1}) == -4
    for text, value in [("x + 1", -1), ("fst x", 1), ("x + 1", ()), ("let () = x in 0", (1, 2))]:
        with pytest.raises(TypeError, match="not an element"):
            interpret(text)({"x": value})


@STRATEGIES
@pytest.mark.parametrize(
    ("text", "integers"),
    [
        (f"{PARITY} in even 9", False),
        (f"{PARITY}\nodd 8", False),
        ("let rec f n = ifz n then 1 else n - m (f (n - 1))"
 " and m n = ifz n then 0 else n - f (m (n - 1)) in f 7", False),
        ("let rec f n = if n < 2 then n else g (n - 1) + g (n - 2)"
 " and g n = if n < 2 then 5 else f (n - 1) in f 9", False),
        ("let rec c (n, k) = if k = 0 || k = n then 1 else c (n - 1, k - 1) + c (n - 1, k) in c (7, 3)", False),
        ("let rec two n = ifz n then (0, 1) else let (a, b) = two (n - 1) in (b, a + b) in fst (two 9)", False),
        (
            "let rec f n g p = ifz n then g p else f (n - 1) g p + f (n / 2) g p in f 6 (snd) (1, rec{0; x.y.x}(4))",
            False,
        ),
        ("let rec f ((a, b), ()) = ifz a then b else f (if b < 3 then ((a - 1, a), ()) else ((0, 7), ()))"
 " in f ((4, 0), ())", False),
        ("snd (fix p. (fun n. n + 1, 2)) + (fix f n -> ifz n then 0 else f (n - 1)) 2", False),
        ("let rec f n = if n = 0 then 0 else if n < -5 then (n ∸ 1) + (2 ∸ n) else pred n + f (n - 2) in f 3", True),
        ("let rec f n = ifz(n + 4; 0; m. m % 3 + n / -2 + 7 % (m - 9) + f (n - 1)) in f 2", True),
    ],
)  # fmt: skip
def test_staging_changes_no_approximant(text, integers, by_value):
    term = denote.parse(text, numbers="int" if integers else "nat")
    conventions = Conventions(by_value, integers=integers)
    staged = Staged(term, conventions, Budget())
    for depth in range(14):
        plain, quick = approximant(term, conventions, depth, Budget()), staged.approximant(depth)
        assert (plain.status, plain.value, plain.depth) == (quick.status, quick.value, quick.depth)
    assert plain.status == "defined"


@STRATEGIES
def test_a_function_of_a_tuple_is_staged_without_the_tuple(by_value):
    def source(text):
        staged = Staged(denote.parse(text), Conventions(by_value), Budget())
        return Emitter(Mode(by_value), False, Budget()).module(staged.procedures)

    tupled = source("let rec f (n, a, b) = ifz n then a else f (n - 1, b, a + b) in f (9, 0, 1)")
    curried = source("let rec f n a b = ifz n then a else f (n - 1) b (a + b) in f 9 0 1")
    assert (
        re.sub(r"\b[ptv]\d+", "x", tupled).partition("\n")[2] == re.sub(r"\b[tv]\d+", "x", curried).partition("\n")[2]
    )


@pytest.mark.parametrize("strategy", ["name", "value"])
def test_mutual_recursion_is_tabulated(strategy):
    text = "let rec f n = if n < 2 then n else g (n - 1) + f (n - 2) and g n = f n in f 90"
    assert denote.run(text, strategy=strategy).value == 2880067194370816120


@pytest.mark.parametrize("operation", ["n * 3", "n + n", "n - (0 - n)", "0 - ((0 - n) ∸ n)"])
def test_staged_negative_numbers_grow_exactly(operation):
    term = denote.parse(f"(fix f. fun k n. ifz k then n else f (k - 1) ({operation})) 2100 (-1)")
    found = Staged(term, Conventions(integers=True), Budget()).approximant(2101)
    assert found.value == -((3 if "3" in operation else 2) ** 2100)


@pytest.mark.parametrize(
    "text",
    [
        "fun (x, (y, w), v). x",
        "fun ((x, y): nat * bool). x",
        "fix f (). let (a, b) = f () in (b, a)",
        "fun p. let x = fst p in let x = snd p in x",
        "fun p. let x = fst p in let y = snd p in p",
        "fun p. let p = fst p in let y = snd p in y",
        "fun a. fun b. fix mod (a, b). a + b",
        "fun q. let a = fst q in let b = snd q in [-]",
        "fix (f, g). (fun n. g n, fun n. f (n + 1))",
        "fix (f, g, h). (fun n. g n, (fun n. h n, fun n. fst (fix (a, b). (f n, a))))",
        "fix (fst, g). (fun n. @fst (g n, 0), fun n. fst n)",
        "fun p. let tt = fst p in let y = snd p in tt",
    ],
)
def test_a_pattern_is_printed_just_where_it_reads_back(text):
    assert str(denote.parse(text)) == text


@pytest.mark.parametrize("binder", ["fun g. x", "fst (fix (g, h). (x, 0))"])
def test_the_names_of_a_mutual_recursion_are_given_up_where_they_would_capture(binder):
    inner = denote.parse(f"fun x. {binder}")
    recursion = denote.parse("fix (f, g). (0, 1)")
    term = recursion.map(lambda _: substitute(inner.body, {"x": Project(1, Var(recursion.name))}))
    assert denote.parse(str(term)) == term


@pytest.mark.slow
def test_staged_negative_numbers_have_the_limit_on_digits():
    answer = denote.run(
        "let rec f k n = ifz k then n else f (k - 1) (if k > 40 then n else n * (0 - n)) in f 9000 (-3)"
    )
    assert "digits" in answer.why


def test_rec_on_a_negative_number_is_bottom():
    term, conventions = denote.parse("rec{0; x.y.1}(-1)"), Conventions(integers=True)
    assert approximant(term, conventions, 0, Budget()).status == "bottom"
    assert Staged(term, conventions, Budget()).approximant(0).status == "bottom"


@pytest.mark.parametrize(
    ("text", "by_value", "size", "definable"),
    [
        ("bool * bool -> bool", False, 197, 163),
        ("bool * bool -> bool", True, 82, 82),
        ("unit -> unit -> unit", False, 6, 5),
        ("bool -> bool * unit", False, 55, 55),
        ("(unit -> unit) -> unit", False, 4, 4),
        ("(bool -> unit) -> unit * unit", False, 49, 36),
        ("(bool -> unit) -> unit * unit", True, 7, 6),
        ("unit * bool -> unit -> bool * (unit -> unit)", True, 37, 37),
    ],
)
def test_each_element_is_denoted_by_its_term(text, by_value, size, definable):
    finite, model = FiniteType(read_type(Source("", text), Scope()), by_value, Budget()), Conventions(by_value)
    assert (finite.domain.size, sum(map(finite.is_definable, range(size)))) == (size, definable)
    for i in range(size):
        assert (finite.term(i) is not None) == finite.is_definable(i)
        if term := finite.term(i, por=not by_value):
            assert finite.domain.index(ExactModel(model, Budget()).denotation(term)) == i


@pytest.mark.parametrize(
    ("τ", "equations", "found"),
    [
        (
            "bool * bool -> bool",
            ["f (true, ⊥) = true", "f (⊥, true) = true", "f (false, false) = false"],
            (True, False),
        ),
        ("unit * unit -> unit", ["f ((), ⊥) = ()", "f (⊥, ()) = ()", "f ⊥ ≠ ()"], (True, False)),
        ("nat * unit -> nat", ["f (3, ()) = 7", "f (3, ⊥) = ⊥", "f (4, ⊥) = 0"], (True, True)),
        ("bool -> bool * nat", ["f true = (false, 2)", "f ⊥ = (false, ⊥)", "f false ≠ (false, 2)"], (True, True)),
        ("bool -> bool * unit", ["f ⊥ = (true, ⊥)", "f true = (false, ())"], (False, False)),
        ("int -> int", ["f (-1) = -2", "f 0 = 5"], (True, True)),
    ],
)  # fmt: skip
def test_definability(τ, equations, found):
    answer = denote.definable(τ, *equations)
    assert (answer.monotone, answer.definable) == found


def test_fixed_points_in_a_product():
    answer = denote.fixpoints("fun (a, b). (true, not a)", on="bool * bool")
    assert answer.chain == ["(⊥, ⊥)", "(true, ⊥)", "(true, false)"]


def test_a_domain_takes_its_numbers_from_its_text_or_from_a_loaded_file(tmp_path):
    (file := tmp_path / "signed.pcf").write_text("let below = -1")
    assert denote.domain("int", upto=1).listed == 4
    assert denote.domain("bool", load=file).size == 3
    assert denote.domain("int", bounds="below, ⊥", load=file).lub == "-1"


def test_a_generated_term_on_the_integers_reads_back_as_a_program():
    for term in random_terms(Conventions(integers=True), False, True, "any", 0, 20):
        text = str(with_numbers(written_out(term), True))
        assert denote.parse(text, numbers="int") == term


def test_a_violation_on_the_integers_is_replayed_there():
    report = denote.check(random=5, numbers="int", laws=["soundness"], evaluator=lambda term: 12345)
    assert "numbers='int'" in report.violations[0].replay
