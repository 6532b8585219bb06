import pytest
import sympy

import denote
from tests.helpers import TEXTBOOK


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("(fix f n -> 1 + f (n + 1)) 0", "on every argument"),
        ("(fix f n -> ifz n then f 1 else f 0) 0", "needs its own value"),
        ("(fix f n -> ifz n then 0 else f (n + 1)) 1", "n ≥ 1"),
        ("(fix f n -> if n = 1000 then 0 else f (n + 2)) 1", "n is odd"),
        ("(fix f n -> if n = 1000 then 0 else f (n + 7)) 1", "n mod 7 = 1"),
        ("(fix f n m -> if n = m then 0 else f (n + 2) (m + 1)) 1 0", "m < n"),
        ("(fix f x y. if x * x = 2 * y * y + 3 then 0 else f (y + 2) (x + 1)) 3 5", "y ≤ x + 2 and x + 2 − y ≤ 5,"),
        ("fst (fix y. (fun g. fst y (g - 1) + fst (snd y), Ω)) (-2)", "no iterate of y gives fst y"),
        (
            "let rec f n = (fun x. ifz n then 0 else fst (f (n + 1)) x + 1, 7) in fst (f 1) 1",
            "fst (f n) 1 a value where",
        ),
        ("(fix f n -> ifz n then 0 else f 0 + f (n + 1)) 1", "n ≥ 1"),
        ("sum 100000 + (fix f n -> f (n + 1)) 0", "on every argument"),
        ("(fix f g n -> ifz n then g n else f (fun x. g (x + 1)) (n + 1)) succ 1", "n ≥ 1"),
        ("fix(fun f (g: bool -> bool). if g true then f (fun b. g (g b)) else true) (fun b. b)", "its own value"),
        ("fix x. por x false", "its own value"),
    ],
)
def test_proofs_of_bottom(text, reason):
    answer = denote.run(text, load=TEXTBOOK, depth=5000)
    assert answer.status == "bottom" and reason in answer.why


@pytest.mark.parametrize(
    "text",
    [
        "(fix f n -> if n = 900000001 then 0 else f (n + 2)) 1",
        "(fix f n -> if n * n = 1522756 then 0 else f (n + 1)) 0",
        "(fix f n m -> if n = m then 0 else f (n + 2) (m + 1)) 0 5000",
        "(fix f g -> if g 0 = 5000 then 0 else f (fun x. g x + 1)) succ",
        "somewhere (fun n. n = 5000)",
        "sum 5000",
    ],
)
def test_a_distant_exit_is_not_bottom(text):
    assert denote.run(text, load=TEXTBOOK, depth=100, timeout=0.6).status == "unknown"


@pytest.mark.parametrize(
    ("numbers", "text"),
    [
        pytest.param("int", "(fun n. fix(n)) (fun f y x. f 0 (0, fst x)) 0 Ω", id="a parameter's name is bound"),
        pytest.param("nat", "(fun h. fix(h)) (fun f n g. f 0 fun w. g 0) 0 fun x. 0", id="a functional is written out"),
        pytest.param(
            "int",
            "(fix f y. ifz y then Ω else ifz f 0 0 then fun x. 0 else rec{f 0; y.n.n}(0)) 1 0",
            id="a call also stands where it is not needed",
        ),
    ],
)
def test_a_proposed_proof_of_bottom_is_accepted(numbers, text):
    assert not denote.check(text, numbers=numbers).violations


@pytest.mark.slow
def test_a_solver_that_gives_up_proves_nothing(monkeypatch):
    for module in ("proofs.solver", "symbolic.solver", "provers.traps"):
        monkeypatch.setattr(f"denote.{module}.ask", lambda *_, **__: ("unknown", ""))
    assert denote.run("(fix f n -> if n = 1000 then 0 else f (n * 3 + 2)) 1", depth=100).status == "unknown"
    assert denote.equiv("fun x. if x * x < x then 1 else 0", "fun x. x * 0", timeout=0.5).verdict == "unknown"


@pytest.mark.parametrize(
    ("text", "expression"),
    [
        ("fact", "factorial(n)"),
        ("fib", "fibonacci(n)"),
        ("sum", "n*(n + 1)/2"),
        ("times", "x*y"),
        ("ack 2", "2*n + 3"),
        ("m91", "Piecewise((n - 10, n > 100), (91, True))"),
        ("evens", "Piecewise((0, Eq(Mod(n, 2), 0)), (nan, True))"),
        ("fix f b n -> ifz n then 1 else b * f b (n - 1)", "b**n"),
        ("fix f n -> if n < 2 then 0 else 1 + f (n - 2)", "floor(n/2)"),
        ("fun x y. x - y", "Piecewise((x - y, x > y), (0, True))"),
        ("fun S. S + 1", "n + 1"),
        ("fix f n -> f n + 1 + n * 0", "nan"),
    ],
)
def test_proved_formulas(text, expression):
    formula = denote.run(text, load=TEXTBOOK, upto=1).formula
    assert (formula.expression, formula.proved) == (expression, True)
    assert sympy.sympify(expression).free_symbols <= set(sympy.symbols(formula.parameters))


@pytest.mark.parametrize(
    "text",
    [
        "fix f n -> ifz n then 0 else if f (n - 1) = 4000 * 4000 then 0 else f (n - 1) + 1",
        "fix f n -> if n * n = 50 * 50 * 7 * 7 then f n else ifz n then 0 else 1 + f (n - 1)",
    ],
)
def test_a_formula_that_fits_only_the_samples_is_not_proved(text):
    formula = denote.run(text, upto=1).formula
    assert formula is None or not formula.proved


@pytest.mark.parametrize("text", ["fun n m. if f n / (m + 1) = 0 then n else m", "fun n. 7 / f n = 0"])
def test_a_proved_formula_holds_where_a_subtraction_in_its_test_stops_at_0(text):
    program = f"let rec f n = if n = 0 then 10 * 10 else f (n - 1) - 1 in {text}"
    formula = denote.run(program, upto=0).formula
    if formula and formula.proved:
        point = dict(zip(formula.parameters, (101, 0), strict=False))
        value = denote.run(f"({program}) {' '.join(map(str, point.values()))}").value
        assert sympy.sympify(formula.expression).subs(point) == (sympy.nan if value is None else value)


def test_on_integers_a_formula_with_a_power_says_where_it_holds():
    text = "fun n: int. if n < 0 then rec{0; x.y.y + 1}(3000) / 0 else rec{1; x.y. 2 * y}(n)"
    formula = denote.run(text, upto=1).formula
    assert [sympy.sympify(formula.expression).subs("n", n) for n in (-1, 3)] == [sympy.nan, 8]


def test_a_formula_without_a_proof_is_a_guess_with_its_range():
    formula = denote.run("fun n. collatz n * 0", load=TEXTBOOK, upto=1).formula
    assert (formula.expression, formula.proved, formula.evidence) == ("0", False, "checked from 0 to 15")


def test_the_formula_of_an_iterate():
    formula = denote.chain("fact", load=TEXTBOOK).formula
    assert (formula.text, formula.proved) == ("n! for n < k, else ⊥", True)


def test_a_function_with_no_quick_samples_is_still_tabulated():
    assert denote.chain("fun n. rec{0; x.y.y + 1}(5000 + n)", upto=0).iterates[0].table[1].value == 5000
