from itertools import islice, product

import pytest

import denote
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
def test_a_chain_is_stationary_from_the_first_iterate_that_is_its_limit(term, strategy, first):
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
