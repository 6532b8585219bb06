import shlex
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import denote
import denote.syntax
from denote import PcfError, interpret, strategies
from denote.generation.corners import corner, faults
from denote.generation.enumeration import Enumeration
from denote.generation.random_terms import Generator
from denote.harness.campaigns import random_terms
from denote.harness.laws import judge
from denote.harness.trials import Result, Setup, Trial
from denote.semantics.types import domain_of
from domains import BOTTOM
from operational.outcomes import Conventions
from operational.syntax.terms import apply, subterms
from operational.syntax.types import NAT, uncurry
from tests.helpers import command
from tests.seeded_bugs import BUGS, IN_THE_RULES, hunt, seeded, shrunk


@pytest.mark.parametrize(
    "options",
    [
        {"por": True, "pred_zero": "zero"},
        *(pytest.param(options, marks=pytest.mark.slow) for options in ({}, {"strategy": "value"}, {"numbers": "int"})),
    ],
    ids=str,
)
def test_a_campaign_breaks_no_law_and_is_sharp(options):
    report = denote.check(random=50, seed=3, **options)
    counts = {law.name: law for law in report.laws}
    assert report.violations == []
    assert report.mix["recur, then reach a value"] > report.terms / 4
    assert report.mix["use pairs"] > report.terms / 5
    assert counts["soundness"].inconclusive + counts["adequacy"].inconclusive <= report.terms / 10
    assert all(law.holds for law in report.laws if law.name not in ("proved-formulas", "calculation", "iterates"))


@pytest.mark.slow
def test_the_working_is_tried_on_every_small_term_when_its_laws_are_asked_for():
    report = denote.check(random=6, laws=["calculation", "iterates"])
    assert report.violations == [] and all(law.holds for law in report.laws)


@pytest.mark.slow
def test_proofs_hold_on_recursions_with_distant_exits():
    report = denote.check(random=30, aim="distant", laws=["proved-bottom", "proved-formulas"])
    assert report.violations == [] and all(law.holds for law in report.laws)


def test_a_seed_gives_the_same_report_on_any_number_of_cores():
    first, second = (denote.check(random=60, seed=5, laws=["soundness", "need"], jobs=jobs) for jobs in (1, 2))
    assert denote.render(first, "json") == denote.render(second, "json")


@pytest.mark.parametrize("name", IN_THE_RULES)
def test_a_seeded_bug_is_caught_and_shrunk(name):
    catch = hunt(BUGS[name], seed=0, most=1000, laws=BUGS[name].laws)
    assert catch and shrunk(BUGS[name], catch).size <= 15


@pytest.mark.parametrize("name", [name for name in BUGS if name not in IN_THE_RULES][::4])
@pytest.mark.slow
def test_a_subtler_bug_is_caught(name):
    """A sample: benchmarks/seeded_bugs.py hunts them all."""
    assert hunt(BUGS[name], seed=0, most=1000, laws=BUGS[name].laws)


def test_every_seeded_bug_changes_the_code_as_it_is_today():
    for bug in BUGS.values():
        sound = bug.function.__code__
        with seeded(bug):
            assert bug.function.__code__ != sound


def test_a_violation_comes_with_a_command_that_replays_it():
    with seeded(BUGS["application by name is strict"]):
        (violation,) = denote.check(random=20, laws=["soundness"]).violations
        assert command(*shlex.split(violation.replay)[1:]).status == 1
    assert command(*shlex.split(violation.replay)[1:]).status == 0


def test_a_users_denotation_function():
    laws = ["soundness", "adequacy", "unrolling"]
    assert denote.check(random=25, laws=laws, denotation=interpret).violations == []
    by_value = denote.check(
        random=25, laws=laws[:1], denotation=lambda t, depth: interpret(t, depth=depth, strategy="value")
    )
    assert by_value.violations[0].term.size <= 8


def test_an_exception_in_a_users_semantics_is_a_finding_and_a_hang_is_not():
    def spin(term):
        while True:
            pass

    (violation,) = denote.check("1 + 1", laws=["soundness"], evaluator=lambda term: {}["oops"]).violations
    assert "KeyError" in violation.right
    assert denote.check(random=2, laws=["soundness"], evaluator=spin).laws[0].inconclusive == 2


def test_generated_terms_use_every_construct():
    used = {type(t).__name__ for term in random_terms(Conventions(), True, True, "any", 0, 200) for t in subterms(term)}
    assert used >= set(denote.syntax.__all__) - {"NAT", "INT", "BOOL", "UNIT", "Arrow", "Product"}


@pytest.mark.parametrize("strategy", ["name", "value"])
def test_corners_differ_where_they_say_and_not_on_small_numbers(strategy):
    def meaning(term, arguments):
        return interpret(apply(term, arguments), depth=500, strategy=strategy)({})

    for fault in faults(strategy == "value"):
        for seed in range(4):
            pair = corner(Generator(Random(f"{fault} {seed}"), strategy == "value"), fault)
            assert denote.type_of(pair.left).type == denote.type_of(pair.right).type == pair.type
            far = [meaning(side, pair.arguments) for side in (pair.left, pair.right)]
            assert far[0] != far[1] and [d is BOTTOM for d in far] == [o.status == "bottom" for o in pair.outcomes]
            near = [denote.parse("3" if σ == NAT else "succ") for σ in uncurry(pair.type)[0]]
            assert meaning(pair.left, near) == meaning(pair.right, near) != BOTTOM


def test_a_form_of_weight_zero_is_never_picked_by_a_source_that_ignores_weights():
    class Unweighted(Random):
        def choices(self, population, weights):
            return [self.choice(population)]

    assert {Generator(Unweighted(seed)).pick((1, "a"), (0, "b"), (2, "c")) for seed in range(30)} == {"a", "c"}


def test_enumeration_is_complete_and_without_repeats():
    terms = [term for size in (1, 2, 3, 4) for term, _ in Enumeration().closed(size)]
    assert len(terms) == len(set(terms))
    wanted = ["fun x y. x", "ifz(0; 1; x. x)", "let x = true in not x", "fix(fun x. succ(x))", "rec{0; x.y.y}(1)"]
    assert set(map(denote.parse, wanted)) <= set(terms)


@given(st.data())
def test_terms_and_contexts_have_their_types(data):
    τ, free = data.draw(strategies.types()), {"x": data.draw(strategies.types())}
    term = data.draw(strategies.terms(τ, free))
    assert denote.type_of(f"({term} : {τ})", free=free).type == τ
    assert str(denote.type_of(denote.fill(data.draw(strategies.contexts(τ, free)), term)).type) in ("nat", "'a")


@given(strategies.near_misses())
@pytest.mark.slow
def test_near_misses_are_refused(term):
    with pytest.raises(PcfError):
        denote.type_of(term)


@given(strategies.elements("bool -> bool"))
def test_elements_lie_in_their_domain(f):
    assert f(BOTTOM) in (BOTTOM, f(True)) and f(BOTTOM) in (BOTTOM, f(False))
    assert domain_of(denote.type_of("not").type, by_value=False).index(f) < 11


def test_a_polymorphic_variable_under_the_hole_breaks_no_law():
    term = "fun f. let y = fun y. true in if y false then y else f"
    assert denote.check(term, laws=["compositionality"], strategy="value").violations == []


def test_an_evaluator_that_outruns_ours_is_not_blamed():
    deep_sum = "(fix f n -> ifz n then 0 else 1 + f (n - 1)) 5000"
    report = denote.check(deep_sum, laws=["soundness"], evaluator=lambda term: 5000, depth=100)
    assert (report.violations, report.laws[0].inconclusive) == ([], 1)
    assert denote.check(deep_sum, laws=["soundness"], evaluator=lambda term: 5000).laws[0].holds == 1


def test_a_type_past_the_limit_breaks_no_law(monkeypatch):
    trial = Trial(denote.parse("let i = fun x. x in i (fun a b c. a)"), Setup(Conventions()))
    monkeypatch.setattr("operational.typing.unification.MAX_TYPE_SIZE", 3)
    assert [judge(law, trial) for law in ("typed-substitution", "preservation")] == [Result.INCONCLUSIVE] * 2


@pytest.mark.slow
def test_definitions_that_double_are_not_written_out():
    doubling = "a0 = 1\n" + "".join(f"a{i + 1} = a{i} + a{i}\n" for i in range(100))
    assert denote.check(doubling, laws=["typing"]).laws[0].holds == 1
    assert denote.check(doubling, laws=["soundness"], evaluator=lambda term: 2**100).violations == []


def test_the_lines_of_a_polymorphic_let_are_compared():
    assert denote.check("let g = fun x. x in if g false then g 1 else 2", laws=["calculation"]).laws[0].holds == 1


def test_no_proof_is_rejected_where_a_recursion_captures_a_computation():
    term = "fix g: bool. rec{g; x.y.y}(0)"
    assert denote.check(term, laws=["proved-bottom"], strategy="value").violations == []
