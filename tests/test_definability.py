"""The domains of types, and the terms that define their elements."""

from random import Random

import pytest

import denote
from denote.definability.elements import FiniteType
from domains import BOTTOM
from operational.errors import Source
from operational.limits import Budget
from operational.syntax.programs import read_type


@pytest.mark.parametrize("strategy", ["name", "value"])
@pytest.mark.parametrize("τ", ["bool", "bool -> bool", "bool -> bool -> bool", "(bool -> bool) -> bool"])
def test_each_definable_element_is_denoted_by_its_term(τ, strategy):
    listing = denote.domain(τ, strategy=strategy)
    elements = listing.elements()
    assert sum(element.term is not None for element in elements) == listing.definable
    for element in elements[::5]:
        check_term(element, strategy)


@pytest.mark.parametrize("strategy", ["name", "value"])
def test_two_numbers_as_results_are_as_definable_as_two_booleans(strategy):
    numbers, booleans = (denote.domain(f"(bool -> bool) -> {τ}", strategy=strategy, upto=1) for τ in ("nat", "bool"))
    for i in range(0, booleans.size, 17):
        element = numbers.element(i)
        assert element.definable == booleans.element(i).definable
        check_term(element, strategy)


def check_term(element, strategy):
    for row in element.table if element.term else ():
        denoted = denote.interpret(" ".join([f"({element.term})", *map(spelt, row.args)]), strategy=strategy)({})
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
    [
        (["f true = true", "f true = false"], "contradict"),
        (["f true = ⊥", "f true ≠ ⊥"], "contradict"),
        (["f 3 = true"], "<equation 1>"),
        (["f = true"], "form"),
    ],
)
def test_bad_equations_are_named(equations, words):
    with pytest.raises(denote.PcfError, match=words):
        denote.definable("bool -> bool", *equations)


def spelt(value):
    return "Ω" if value is None else str(value).lower() if isinstance(value, bool) else f"({value})"


@pytest.mark.parametrize("strategy", ["name", "value"])
@pytest.mark.parametrize("τ", ["bool -> bool -> bool", "(bool -> bool) -> bool"])
def test_equations_and_inequations_agree_with_a_search_of_the_whole_domain(τ, strategy):
    elements, random, verdicts = denote.domain(τ, strategy=strategy).elements(), Random(3), set()
    for _ in range(10):
        wanted = random.random() < 0.4
        model = random.choice([e for e in elements if e.definable == wanted] or elements).table
        places = random.sample(range(len(model)), random.randint(2, len(model)))
        demands = [(p, random.choice([model[p].value] * 2 + [None, True, False])) for p in places]
        demands = [(p, value, (value == model[p].value) != (random.random() < 0.1)) for p, value in demands]
        texts = [f"f {' '.join(map(spelt, model[p].args))} {'≠='[equal]} {spelt(v)}" for p, v, equal in demands]
        fitting = [e for e in elements if all((e.table[p].value == v) == equal for p, v, equal in demands)]
        answer = denote.definable(τ, *texts, strategy=strategy, all=True)
        expected = bool(fitting), any(e.stable for e in fitting), any(e.definable for e in fitting)
        assert (answer.monotone, answer.stable, answer.definable) == expected, texts
        assert [e.text for e in answer.elements()] == [e.text for e in fitting] and answer.solutions == len(fitting)
        verdicts.add(answer.definable)
    assert verdicts >= {e.definable for e in elements}


@pytest.mark.parametrize(
    ("τ", "equations", "options", "definable", "solutions"),
    [
        ("nat -> nat", ["f 0 ≠ 0", "f 0 ≠ 1", "f 0 ≠ ⊥"], {}, True, None),
        ("nat -> nat", ["f ⊥ ≠ ⊥", "f 0 = 1", "f 1 ≠ 1"], {}, False, 0),
        ("bool -> bool", ["f true != true", "f true != false", "f true != Ω"], {}, False, 0),
        ("bool -> nat", ["f true = 5", "f false = 5"], {}, True, 2),
        ("bool -> nat", ["f true = 5"], {}, True, None),
        ("bool -> bool", ["f ⊥ ≠ ⊥"], {"strategy": "value"}, False, 0),
        ("bool -> bool", ["f ⊥ ≠ true", "f true = ⊥", "f false = ⊥"], {"strategy": "value"}, True, 2),
        ("(bool -> bool) -> bool -> nat", ["f not true = ⊥", "f not true ≠ ⊥"], {"strategy": "value"}, False, 0),
    ],
)
def test_solutions_are_counted_only_where_all_were_seen(τ, equations, options, definable, solutions):
    answer = denote.definable(τ, *equations, **options)
    assert (answer.definable, answer.solutions) == (definable, solutions)
    assert (answer.uncounted is None) == (solutions is not None)


def test_the_one_solution_of_three_equations_is_called_por():
    equations = "f true ⊥ = true", "f ⊥ true = true", "f false false = false"
    (found,) = denote.definable("bool -> bool -> bool", *equations, all=True).elements()
    assert found.known_as == "por"
