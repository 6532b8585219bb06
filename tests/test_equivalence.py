from random import Random

import pytest

import denote
from benchmarks.equivalence_campaign import trial
from denote import PcfError, parse
from denote.equivalence.pairs import Findings
from denote.equivalence.proving import Prover
from denote.generation.corners import corner, faults
from denote.generation.random_terms import Generator
from denote.questions.settings import Settings
from denote.questions.subjects import together
from denote.questions.suggestions import pairing
from denote.symbolic.opaque import Opaque
from denote.symbolic.paths import Path
from denote.symbolic.values import defined, index
from operational.errors import Source
from operational.limits import Budget, deep
from operational.outcomes import Conventions
from operational.syntax.programs import read_type
from tests.helpers import TEXTBOOK, answers


@pytest.mark.parametrize("strategy", ["name", "value"])
@pytest.mark.slow
def test_no_wrong_verdict_on_generated_pairs(strategy):
    results = [trial(strategy, "nat", 1.0, index) for index in range(60)]
    assert [fault for *_, fault in results if fault] == []
    assert sum(verdict != "unknown" for _, verdict, _ in results) >= 50


def test_calls_for_different_parts_of_a_pair_are_not_compared():
    evaluator = Opaque(Path(Budget(), 0, False), Conventions(by_value=True), 1)

    def parts():
        f = evaluator.unknown(read_type(Source("", "nat -> (nat -> nat) * nat")), "f")
        return [evaluator.look(evaluator.further(f, [index(n)])) for n in (0, 1)]

    with deep:
        assert any(all(map(defined, found)) for found in evaluator.path.explore(parts))


@pytest.mark.parametrize(("by_value", "fault"), [(by_value, f) for by_value in (False, True) for f in faults(by_value)])
def test_the_prover_alone_proves_no_pair_that_differs_in_a_corner(by_value, fault):
    left, right, *_ = corner(Generator(Random(fault), by_value), fault)
    programs, _ = together([left, right], Settings(strategy="value" if by_value else "name"))
    pair, findings, budget = pairing([found[-1] for found in programs], False), Findings(), Budget(100)
    with deep:
        budget.attempt(lambda: list(Prover([pair], budget).proving(pair, findings)), 15_000)
    assert findings.grounds is None


def test_sides_that_differ_deep_inside_are_compared_there():
    nested = "fun f x y. " + "f(" * 200 + "{}" + ")" * 200
    assert denote.equiv(nested.format("x + y"), nested.format("y + x"), timeout=100).checked
    assert denote.equiv(nested.format("x + y"), nested.format("y + y"), timeout=100).verdict == "different"


def test_a_lemma_is_proved_before_it_is_used_and_a_false_one_is_not_assumed():
    lemmas = ["(fun n. n + n) = (fun n. 2 * n)", "(fun n. n * 0) = (fun n. n * 0 + 1)"]
    (answer,) = answers("equiv", *(f"--lemma={lemma}" for lemma in lemmas), "fun n. n * 0", "fun n. n * 0 + 1")
    assert [lemma["status"] for lemma in answer["lemmas"]] == ["proved", "false"]
    assert answer["verdict"] == "different"


def test_a_call_that_gives_a_pair_is_no_part_of_a_numeric_invariant():
    loop = "fun n. (fix f i a. if i = 0 then a else f (i - 1) (i * 3 + a)) n 3"
    tupled = "fun n. snd ((fix f i. ifz i then (0, 3) else let a = f (i - 1) in (succ(fst a), i * 3 + snd a)) n)"
    assert denote.equiv(loop, tupled, timeout=2).verdict != "different"


def test_an_ill_typed_lemma_is_refused():
    with pytest.raises(PcfError, match="type"):
        denote.equiv("1", "1", lemmas=["succ = true"])


def test_any_taster_is_equivalent_yet_different():
    taster = (
        "fun f: nat -> nat -> nat. if f 4 Ω = 1 then (if f Ω 9 = 1 then (if f 0 0 = 2 then {} else Ω) else Ω) else Ω"
    )
    answer = denote.equiv(taster.format(1), taster.format(2), timeout=30)
    assert (answer.verdict, answer.denotations) == ("equivalent", "different")
    assert (answer.parallel_witness.left.value, answer.parallel_witness.right.value) == (1, 2)
    assert denote.equiv(taster.format(1), taster.format(2), por=True, timeout=30).verdict == "different"


def test_a_term_with_por_can_feed_a_taster():
    both = "fun (b: bool) (f: bool -> bool -> bool) x y. if b then por x y else taster {} f"
    assert denote.equiv(both.format("true"), both.format("false"), load=TEXTBOOK, timeout=1).verdict != "equivalent"


def test_a_value_against_a_run_that_did_not_finish_is_only_suspicious():
    answer = denote.equiv("0", "(fix f n -> if n = 90000000 then 1 else f (n + 1)) 0", depth=500, timeout=1)
    assert (answer.verdict, answer.suspicious.context, answer.exit_status) == ("unknown", parse("[-]"), 3)


@pytest.mark.parametrize(
    ("left", "right", "below"),
    [("fun x. x * 0", "fun x. 0", "left"), ("fun x. 0", "fun x. x * 0", "right"), ("fun x. x", "succ", "neither")],
)
def test_a_difference_says_which_term_is_below(left, right, below):
    assert denote.equiv(left, right).below == below


def test_the_conventions_for_pred_0():
    verdicts = [denote.equiv("pred", "fun x. x - 1", pred_zero=choice).verdict for choice in ("bottom", "zero")]
    assert verdicts == ["different", "equivalent"]


def test_by_value_free_variables_stand_for_values():
    verdicts = [denote.equiv("x * 0", "0", free="x: nat", strategy=s).verdict for s in ("name", "value")]
    assert verdicts == ["different", "equivalent"]


def test_a_context_of_ones_own_is_tried_first_and_listed():
    (answer,) = answers("equiv", "--list", "--context", "[-] 1", "--context", "[-] 5 + 1", "fun x. x", "fun x. x * x")
    assert (answer["context"], answer["method"]) == ("[-] 5 + 1", "your context")
    assert [(seen["left"]["value"], seen["right"]["value"]) for seen in answer["tried"]] == [(1, 1), (6, 26)]


@pytest.mark.parametrize(
    ("context", "words"), [("1", "needs a hole"), ("[-]", "ground type"), ("por ([-] 0 = 0) Ω", "--por")]
)
def test_a_bad_context_is_refused(context, words):
    with pytest.raises(PcfError, match=words):
        denote.equiv("succ", "pred", contexts=[context])


def test_terms_are_sorted_into_ordered_classes():
    found = denote.classify(["fun x. 0", "fun x. x * 0", "fun x. x - x", "Ω", "fun x. 1"])
    assert [len(members) for members in found.classes] == [1, 2, 1, 1]
    assert (sorted(found.below), found.undecided) == ([(1, 0), (2, 0), (2, 1), (2, 3)], [])


def test_a_polymorphic_let_may_hide_a_variable_that_it_uses():
    term = "fun n: nat. let n = fun y. n in n true + n 0"
    assert denote.equiv(term, "fun n. 2 * n").verdict == "equivalent"
