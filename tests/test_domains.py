from itertools import islice, product

import pytest

import denote
from denote.definability.elements import FiniteType
from domains import (
    BOOL,
    BOTTOM,
    NAT,
    Environment,
    FunctionSpace,
    InfiniteError,
    Iteration,
    Lift,
    Product,
    StrictFunctionSpace,
    TooLargeError,
    fix,
    force,
    kleene_chain,
    naturals,
    parallel_or,
)
from operational.errors import Source
from operational.limits import Budget
from operational.syntax.programs import read_type

PREDICATES = FunctionSpace(BOOL, BOOL)
FINITE = [BOOL, naturals(2), PREDICATES, Lift(StrictFunctionSpace(BOOL, BOOL)), Product({"a": BOOL, "b": naturals(0)})]


def factorial(f):
    return lambda n: 1 if n == 0 else n * force(f)(n - 1)


@pytest.mark.parametrize("domain", FINITE, ids=str)
def test_order_covers_and_joins_agree_with_their_definitions(domain):
    elements = domain.elements
    leq = {(i, j) for (i, d), (j, e) in product(enumerate(elements), repeat=2) if domain.leq(d, e)}
    everything = range(len(elements))
    assert all(i <= j for i, j in leq) and all((0, j) in leq for j in everything)
    between = {(i, j) for i, j in leq for k in everything if i < k < j and (i, k) in leq and (k, j) in leq}
    assert {(i, j) for i in everything for j in domain.covers[i]} == {(i, j) for i, j in leq - between if i != j}
    for i, j in product(everything, repeat=2):
        bounds = [k for k in everything if (i, k) in leq and (j, k) in leq]
        join = domain.join(elements[i], elements[j])
        assert (None if join is None else domain.index(join)) == min(bounds, default=None)


def test_both_ways_of_iterating_give_the_same_approximants():
    for depth in range(5):
        inside_out, outside_in = fix(factorial, depth), Iteration(depth).fix(factorial)
        assert [inside_out(n) for n in range(6)] == [outside_in(n) for n in range(6)]
        assert sum(inside_out(n) != BOTTOM for n in range(6)) == depth


def test_the_lub_of_a_kleene_chain_is_the_fixed_point():
    assert FunctionSpace(NAT, NAT).lub(kleene_chain(factorial))(5) == 120
    assert next(islice(kleene_chain(factorial), 2, None))(2) == BOTTOM


def test_exact_fixed_points():
    least = PREDICATES.least_fixed_point(lambda f: lambda b: True if b is True else f(b if b == BOTTOM else not b))
    assert [least(b) for b in BOOL.elements] == [BOTTOM, True, True]
    with pytest.raises(ValueError, match="not monotone"):
        BOOL.least_fixed_point(lambda b: b is not True)


def test_a_table_does_not_turn_a_cut_off_into_a_true_bottom():
    cutoff, first = Iteration(0).cutoff, FunctionSpace(BOOL, PREDICATES).tabulate(lambda a: lambda b: a)
    assert first(cutoff)(True).provisional and not first(BOTTOM)(True).provisional and first(True)(cutoff) is True
    at_true = FunctionSpace(PREDICATES, BOOL).tabulate(lambda g: g(True))
    assert at_true(lambda b: cutoff).provisional and not at_true(lambda b: BOTTOM).provisional


COUNTDOWN = "((fix f. fun n. if n = 0 then true else f (n - 1)) 3)"


@pytest.mark.parametrize(
    ("term", "strategy", "first"),
    [
        ("fun g: bool -> bool. g (fix x. true)", "name", 1),
        (f"fun g: bool -> bool. g {COUNTDOWN}", "name", 4),
        (f"fun g: bool -> bool. g {COUNTDOWN}", "value", 4),
        (f"fun g: bool -> bool -> bool. g {COUNTDOWN} true", "name", 4),
        (f"fun h: (bool -> bool) -> bool. h (fun b. {COUNTDOWN})", "name", 4),
        (f"fun h: (bool -> bool) -> bool. h (fun b. {COUNTDOWN})", "value", 4),
        (f"fun g: bool -> bool. if g Ω then g {COUNTDOWN} else true", "name", 0),
        ("fun g: bool -> bool. fix f. let y = f true in if g y then fun b. if b then true else y else Ω", "name", 2),
        ("fun g: bool -> bool. fix x. g x", "name", 1),
    ],
)
def test_a_chain_is_stationary_from_the_first_iterate_that_is_its_limit(term, strategy, first, unhurried):
    for depth in {0, max(0, first - 1), first, first + 1}:
        assert denote.chain(term, depth=depth, strategy=strategy).stationary == (first if depth >= first else None)


def test_true_is_not_one():
    assert not NAT.equal(True, 1)


def test_parallel_or():
    assert [parallel_or(a, b) for a, b in product(BOOL.elements, repeat=2)].count(True) == 5


def test_infinite_and_huge_domains_are_not_listed():
    with pytest.raises(InfiniteError):
        len(FunctionSpace(NAT, NAT).elements)
    with pytest.raises(TooLargeError):
        len(FunctionSpace(FunctionSpace(PREDICATES, BOOL), BOOL).elements)


def test_environments_of_many_names():
    ρ = Environment()
    for i in range(200):
        ρ = ρ.bind(f"x{i % 150}", i)
    assert (ρ["x0"], ρ["x149"], len(ρ)) == (150, 149, 150)


@pytest.mark.parametrize("strategy", ["name", "value"])
@pytest.mark.parametrize(
    "τ", ["bool", "bool -> bool", "bool -> bool -> bool", "(bool -> bool) -> bool", "(bool -> bool) -> nat"]
)
def test_each_definable_element_is_denoted_by_its_term(τ, strategy):
    listing, twin = (denote.domain(σ, strategy=strategy, upto=1) for σ in (τ, τ.replace("nat", "bool")))
    elements = listing.elements()
    assert sum(element.term is not None for element in elements) == twin.definable
    for element in elements[::5]:
        for row in element.table if element.term else ():
            arguments = ["Ω" if a is None else str(a).lower() if isinstance(a, bool) else f"({a})" for a in row.args]
            denoted = denote.interpret(" ".join([f"({element.term})", *arguments]), strategy=strategy)({})
            assert denoted == (BOTTOM if row.value is None else row.value)


def test_by_value_a_partial_application_counts_towards_stability():
    finite = FiniteType(read_type(Source("", "(bool -> bool) -> nat -> nat")), True, Budget())

    def either(g):  # It gives a function as soon as g has some value, though that function never has one.
        return BOTTOM if g(True) == BOTTOM and g(False) == BOTTOM else lambda n: BOTTOM

    assert not finite.is_stable(finite.domain.index(either))


def test_a_type_with_nat_is_shown_in_part():
    listing = denote.domain("nat -> bool", upto=2)
    assert (listing.size, listing.listed, listing.upto) == (None, 29, 2)
    assert "a part" in str(listing)


@pytest.mark.parametrize(
    ("τ", "equations", "options", "kinds"),
    [
        ("nat -> nat -> nat", ["f 1 ⊥ = 5", "f ⊥ 2 = 5"], {}, (True, True, True)),
        ("nat -> nat -> nat", ["f 1 ⊥ = 5", "f ⊥ 2 = 5", "f 0 0 = ⊥"], {}, (True, False, False)),
        ("nat -> nat -> nat", ["f 1 ⊥ = 5", "f ⊥ 2 = 5", "f 0 0 = 3"], {"por": True}, (True, False, True)),
        ("nat -> nat -> nat", ["f 1 ⊥ = 5", "f ⊥ 2 = 6"], {}, (False, False, False)),
        ("nat -> nat", ["f ⊥ = 0"], {"strategy": "value"}, (False, False, False)),
        ("nat -> nat", ["f ⊥ = ⊥", "f 4 = 0"], {}, (True, True, True)),
        ("(bool -> bool) -> bool", ["f (fun b. b) = true", "f not = false"], {}, (True, True, True)),
        (
            "(bool -> bool) -> bool",
            ["f (fun b. if b then true else Ω) = true", "f (fun b. if b then Ω else true) = true", "f Ω = ⊥"],
            {},
            (True, False, False),
        ),
        ("(bool -> bool) -> nat", ["f not = 1"], {}, (True, True, True)),
        ("(bool -> bool) -> nat", ["f not = 1", "f (fun b. b) = 70"], {"strategy": "value"}, (True, True, True)),
        (
            "(bool -> bool) -> nat",
            ["f not = 5", "f (fun b. b) = 6", "f (fun b. true) = 7", "f (fun b. false) = 8"],
            {},
            (True, True, True),
        ),
        (
            "(bool -> bool) -> nat",
            ["f (fun b. if b then true else Ω) = 9", "f (fun b. if b then Ω else true) = 9", "f (fun b. Ω) = ⊥"],
            {"strategy": "value"},
            (True, False, False),
        ),
        (
            "(bool -> bool) -> bool",
            ["f ((fix r. fun n. if n = 50 then fun b. Ω else r (n + 1)) 0) = ⊥", "f (fun b. Ω) = true"],
            {"strategy": "value", "depth": 5},
            (None, None, None),
        ),
        ("(nat -> nat) -> nat", ["f succ = 1"], {}, (None, None, None)),
    ],
)
def test_definability(τ, equations, options, kinds):
    answer = denote.definable(τ, *equations, **options)
    assert (answer.monotone, answer.stable, answer.definable) == kinds
    assert (answer.term if answer.definable else answer.why) is not None


@pytest.mark.parametrize(
    ("equations", "words"),
    [(["f true = true", "f true = false"], "contradict"), (["f 3 = true"], "<equation 1>"), (["f = true"], "form")],
)
def test_bad_equations_are_named(equations, words):
    with pytest.raises(denote.PcfError, match=words):
        denote.definable("bool -> bool", *equations)
