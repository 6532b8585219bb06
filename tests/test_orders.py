"""Finite posets and the constructions on them, against their definitions."""

from itertools import combinations, product
from random import Random

import pytest

from domains import (
    BOOL,
    BOTTOM,
    INT,
    NAT,
    SIERPINSKI,
    UNIT,
    CoalescedSum,
    Discrete,
    Domain,
    Endofunction,
    FunctionSpace,
    InfiniteError,
    Iteration,
    Lazy,
    Lift,
    Poset,
    Powerset,
    Product,
    SmashProduct,
    StrictFunctionSpace,
    Sum,
    Tagged,
    TooLargeError,
    read_domain,
    read_element,
)


def relation(random, most=5):
    """Points in no particular order, some pairs, and the least order with those pairs."""
    points = random.sample("abcde", random.randint(0, most))
    density = random.random()
    pairs = [pair for pair in combinations(points, 2) if random.random() < density]
    leq = {*pairs, *((a, a) for a in points)}
    for middle, a, b in product(points, repeat=3):
        leq |= {(a, b)} if (a, middle) in leq and (middle, b) in leq else set()
    return sorted(points), random.sample(pairs, len(pairs)), leq


def poset(random, most=5):
    points, pairs, _ = relation(random, most)
    return Poset(pairs, points)


def built(random, depth=2):
    if not depth or random.random() < 0.2:
        return random.choice([BOOL, SIERPINSKI, UNIT, BOOL.inner, Powerset("ab"), poset(random, 3), poset(random, 5)])
    kind = random.choice([Lift, Product, Sum, FunctionSpace, SmashProduct, CoalescedSum, StrictFunctionSpace])
    parts = [built(random, depth - 1) for _ in range(1 if kind is Lift else 2)]
    if kind in (SmashProduct, CoalescedSum, StrictFunctionSpace):
        parts = [part if part.pointed else Lift(part) for part in parts]
    return kind(*parts) if max(part.size for part in parts) <= 6 else parts[0]


def small_domains(count):
    candidates = (built(Random(seed)) for seed in range(count))
    return [domain for domain in candidates if domain.size <= 25]


def test_counts_of_maps_agree_with_brute_force():
    for seed in range(120):
        (xs, x_pairs, x_leq), (ys, y_pairs, y_leq) = relation(Random(seed)), relation(Random(-seed - 1000))
        source, target = Poset(x_pairs, xs), Poset(y_pairs, ys)
        assert {(a, b) for a in xs for b in xs if source.leq(a, b)} == x_leq
        maps = [dict(zip(xs, values, strict=True)) for values in product(ys, repeat=len(xs))]
        monotone = [f for f in maps if all((f[a], f[b]) in y_leq for a, b in x_pairs)]
        space = FunctionSpace(source, target)
        assert sorted([f(x) for x in xs] for f in space.elements) == [list(f.values()) for f in monotone]
        assert space.size == len(monotone)
        if source.pointed and target.pointed:
            strict = [f for f in monotone if f[source.bottom] == target.bottom]
            assert StrictFunctionSpace(source, target).size == len(strict)


def test_every_construction_agrees_with_the_definitions():
    for domain in small_domains(150):
        check_against_definitions(domain)


def check_against_definitions(domain):
    elements, everything = domain.elements, range(domain.size)
    above = [{j for j in everything if domain.leq(d, elements[j])} for d in elements]
    below = [{j for j in everything if i in above[j]} for i in everything]

    def positions(ds):
        return sorted(map(domain.index, ds))

    assert [domain.index(d) for d in elements] == list(everything) and all(min(above[i]) == i for i in everything)
    for i in everything:
        assert sorted(domain.covers[i]) == [j for j in everything if len(above[i] & below[j]) == 2], domain
    lattice = bool(elements)
    for i, j in combinations(everything, 2):
        pair, upper, lower = (elements[i], elements[j]), above[i] & above[j], below[i] & below[j]
        least = [k for k in sorted(upper) if below[k] & upper == {k}]
        greatest = [k for k in sorted(lower) if above[k] & lower == {k}]
        lattice &= len(least) == len(greatest) == 1
        if (i + j) % 3 == 0:
            assert positions(domain.upper_bounds(pair)) == sorted(upper), domain
            assert positions(domain.lower_bounds(pair)) == sorted(lower), domain
            assert positions(domain.minimal_upper_bounds(pair)) == least, domain
            assert positions(domain.maximal_lower_bounds(pair)) == greatest, domain
    assert domain.lattice == lattice and (domain.why_not_lattice() is None) == lattice, domain
    assert domain.pointed == any(len(higher) == domain.size for higher in above), domain
    if pair := domain.pair_without_join():
        assert domain.join(*pair) is None, domain
    if domain.pointed:
        assert domain.index(domain.bottom) == 0
    elif elements:
        assert not domain.lower_bounds(domain.some_minimal()), domain
    for i in everything:
        assert domain.index(domain.lub([elements[min(below[i])], elements[i]])) == i, domain


def test_every_printed_domain_and_element_reads_back():
    for domain in small_domains(150):
        again = read_domain(str(domain))
        assert (again.size, sum(map(len, again.covers))) == (domain.size, sum(map(len, domain.covers))), domain
        for i, d in enumerate(domain.elements):
            assert domain.index(read_element(domain, domain.show(d))) == i, (domain, domain.show(d))


def test_laws_of_the_constructions():
    def shape(domain):
        return domain.size, sum(map(len, domain.covers)), domain.pointed, domain.lattice

    for seed in range(25):
        a, b, c = (poset(Random(3 * seed + i), 2 + (i == 2)) for i in range(3))
        assert shape(FunctionSpace(a * b, c)) == shape(FunctionSpace(a, FunctionSpace(b, c)))
        assert shape(FunctionSpace(a + b, c)) == shape(FunctionSpace(a, c) * FunctionSpace(b, c))
        assert shape(a * (b + c)) == shape(a * b + a * c)
        assert shape(SmashProduct(Lift(a), Lift(b))) == shape(Lift(a * b))
        assert shape(CoalescedSum(Lift(a), Lift(b))) == shape(Lift(a + b))
        assert shape(StrictFunctionSpace(Lift(a), Lift(c))) == shape(FunctionSpace(a, Lift(c)))


def test_kleene_and_tarski_find_the_same_fixed_point():
    for seed in range(40):
        random = Random(seed)
        domain = Lift(poset(random, 4))
        f = Endofunction(domain, random.choice(FunctionSpace(domain, domain).elements))
        assert f.monotone and f.chain[-1] == f.least_fixed_point == domain.least_fixed_point(f)
        assert all(domain.leq(f.least_fixed_point, d) for d in f.prefixed_points)
        assert f.fixed_points == [d for d in domain.elements if f(d) == d]


def test_the_dedekind_numbers():
    spaces = [read_domain(f"𝕆^{n} → 𝕆") for n in range(6)]
    assert [len(space.elements) for space in spaces] == [2, 3, 6, 20, 168, 7_581]
    assert all(space.lattice for space in spaces)


@pytest.mark.parametrize(
    "text", ["𝕆⁶ → 𝕆", "𝕆^20", "P{1…20}", "{1…1000000}⊥", "{1…100} → 𝔹", "P{1…4} → P{1…4}", "𝔹⊥⁴ → 𝔹⊥"]
)
def test_a_domain_past_the_limit_is_not_listed(text):
    with pytest.raises(TooLargeError, match="more than 1,000,000"):
        len(read_domain(text).elements)


def test_infinite_domains_answer_from_their_parts():
    pairs = NAT * INT
    assert pairs.join((1, BOTTOM), (BOTTOM, -2)) == (1, -2) and pairs.meet((1, 2), (1, 3)) == (1, BOTTOM)
    assert pairs.upper_bounds([(BOTTOM, 2), (BOTTOM, 3)]) == [] and len(pairs.lower_bounds([(1, 2)])) == 4
    assert SmashProduct(NAT, NAT).lower_bounds([(1, 2), (1, 3)]) == [BOTTOM]
    assert FunctionSpace(NAT, SIERPINSKI).lattice and not FunctionSpace(NAT, NAT).lattice
    with pytest.raises(InfiniteError):
        pairs.upper_bounds([(1, BOTTOM)])


def test_a_tuple_may_be_lazy_or_just_bottom():
    pairs, cutoff = BOOL * BOOL, Iteration(0).cutoff
    assert pairs.equal(BOTTOM, pairs.bottom) and pairs.equal((Lazy(bool, 1), False), (True, False))
    swap = FunctionSpace(pairs, pairs).tabulate(lambda d: d[::-1])
    assert swap((True, cutoff))[0].provisional and not swap((True, BOTTOM))[0].provisional
    assert BOOL.lub([BOTTOM, cutoff]).provisional


def test_a_domain_of_your_own_needs_only_its_order():
    class Divisors(Domain):
        bottom = 1

        def leq(self, d, e):
            return e % d == 0

        def key(self, d):
            return d

        def generate(self):
            return (d for d in range(1, 13) if 12 % d == 0)

    check_against_definitions(Divisors())
    assert (Divisors() * SIERPINSKI).join((4, BOTTOM), (6, "⊤")) == (12, "⊤")


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        (r"[\mathbb{B}_\bot \times B_{\bot} \to B_bot]_⊥", "(𝔹⊥ × 𝔹⊥ → 𝔹⊥)⊥"),
        ("(N_bot -o Z_|_)_|_ (x) O (+) S x 1_bot", "(ℕ⊥ ⊸ ℤ⊥)⊥ ⊗ 𝕆 ⊕ 𝕆 × 𝟙⊥"),
        ("𝕊² ⇒ bool => 𝒫({a, b})", "𝕆 × 𝕆 → 𝔹⊥ → P{a, b}"),
        ("((𝕆^4)⁴)⊥ × 𝕆³", "((𝕆⁴)⁴)⊥ × (𝕆 × 𝕆 × 𝕆)"),
        ("{d ≥ b ⊒ a; a ⊑ a ≤ c <= d, a < d, e}", "{a < b < d, a < c < d, e}"),
        ("{⊥ < - < ⊤, ⊥ < 0 < ⊤, ⊥ < + < ⊤}", "{⊥ < - < ⊤, ⊥ < 0 < ⊤, ⊥ < + < ⊤}"),
        ("{∅ < {1} < {2, 1}} + {0..3}⊥⊥ + {x_bot, 1, true, 01}", "{∅ < {1} < {1, 2}} + {0…3}⊥⊥ + {x_bot, 1, true}"),
    ],
)
def test_spellings_of_domains(text, printed):
    assert str(read_domain(text)) == printed


@pytest.mark.parametrize(
    ("domain", "text", "element"),
    [
        ("bool × bool × nat", "⟨tt, (Ω, 7)⟩", (True, BOTTOM, 7)),
        ("bool × (bool × ℤ)", "(t, f, −7)", (True, (False, -7))),
        ("bool ⊗ bool", "(true, ⊥)", BOTTOM),
        ("bool ⊕ 𝕆", "inr ⊥", BOTTOM),
        ("bool + 𝕆 + ℕ", "top", Tagged(1, "⊤")),
        ("{a < b}", "⊥", "a"),
        ("P{a, b}", "{}", frozenset()),
    ],
)
def test_spellings_of_elements(domain, text, element):
    assert read_element(read_domain(domain), text) == element


def test_the_library_names_the_cause_of_a_refusal():
    with pytest.raises(ValueError, match="no least element: a and b have no lower bound"):
        SmashProduct(BOOL, Discrete("ab"))
    with pytest.raises(ValueError, match="no value for b"):
        Endofunction(Discrete("ab"), {"a": "a"})
    with pytest.raises(ValueError, match="'c', which is not in"):
        Endofunction(Discrete("ab"), lambda d: "c")
