from itertools import count, pairwise

import pytest

import denote
from denote import PcfError, parse
from denote.syntax import Var
from operational.syntax.substitution import Substitution, substitute
from tests.helpers import TEXTBOOK, answers, command, programs


def shape(node):
    return (node.rule, *map(shape, node.premises))


def renamed(term, numbers):
    parts = []
    for names, part in term.parts():
        new = {x: f"v{next(numbers)}" for x in names}
        parts.append(
            (tuple(map(new.get, names)), renamed(substitute(part, {x: Var(y) for x, y in new.items()}), numbers))
        )
    return term.rebuild(parts)


def test_the_derivation_of_plus_3_1_has_cambridges_shape():
    value, unfolding = ("Val",), ("Fix", ("Fun", ("Val",), ("Val",)))
    last_call = ("Fun", unfolding, ("IfT", ("ZeroZ", ("Pred", value)), value))
    expected = ("Fun", ("Fun", value, unfolding), ("IfF", ("ZeroS", value), ("Succ", last_call)))
    assert shape(denote.derive("plus 3 1", load=TEXTBOOK).tree) == expected


def test_the_attempt_for_omega_goes_as_far_as_the_repetition():
    answer = denote.derive("fix(fun x: nat. x)")
    assert shape(answer.tree) == ("Fix", ("Fun", ("Val",), ("",)))
    last = answer.tree.premises[0].premises[1]
    assert (last.term, last.note, answer.status) == (answer.tree.term, "repeats", "bottom")


def test_flolacs_derivation_of_pred_3():
    answer = denote.derive("pred := λx. ifz(x; 0; y. y)\npred 3")
    assert (answer.value, shape(answer.tree)) == (2, ("Fun", ("Val",), ("Ifz1", ("Val",), ("Val",))))


@pytest.mark.parametrize(
    ("strategy", "sequence"),
    [
        ("name", ["(fun x -> 2 * x) 3", "2 * 3", "6"]),
        ("name", ["(2 + 3) + 4", "5 + 4", "9"]),
        ("normal", ["(λx. λy. x) M N", "(λy. M) N", "M"]),
        ("name", ["(λx. x x) (λx. x x)", "(λx. x x) (λx. x x)"]),
        ("name", ["Yx. x", "Yx. x"]),
        ("value", ["rec{z; x.y.s(y)}(s(z))", "s(rec{z; x.y.s(y)}(z))", "s(z)"]),
        ("value", ["ap(fun{nat; nat}(f.x.ifz{z; y.y}(x)); s(z))", "ifz{z; y.y}(s(z))", "z"]),
        ("value", ["let x = 1 + 1 in x", "let x = 2 in x", "2"]),
        ("innermost", ["(fun x. x + 0 * 1) 2", "(fun x. x + 0) 2", "2 + 0", "2"]),
        ("name", ["por (1 = 2) (2 = 2)", "por false true", "true"]),
    ],
)
def test_sequences_of_steps(strategy, sequence):
    trace = denote.trace(sequence[0], strategy=strategy, untyped=True).trace
    assert [trace[0].before, *(step.after for step in trace)] == list(map(parse, sequence))


def test_a_sequence_that_mixes_strategies_lies_in_the_graph():
    fact = "(fix f fun n -> ifz n then 1 else n * f (n - 1))"
    sequence = [f"{fact} 1", f"ifz 1 then 1 else 1 * {fact} (1 - 1)", f"1 * {fact} (1 - 1)", f"1 * {fact} 0"]
    assert set(map(parse, sequence)) <= set(denote.graph(sequence[0]).graph.terms)


@pytest.mark.parametrize("strategy", ["name", "value", "normal", "innermost"])
@pytest.mark.slow
def test_every_line_of_a_trace_reads_back_and_steps_to_the_next(strategy):
    steps = 0
    for term in programs(40, strategy == "value"):
        (answer,) = answers("trace", "--strategy", strategy, "--steps", "6", str(term))
        lines = [answer["term"], *(step["term"] for step in answer["trace"])]
        for before, after in pairwise(lines):
            assert denote.trace(before, strategy=strategy, steps=1).trace[0].after == parse(after)
            steps += 1
    assert steps > 150


def test_renaming_changes_no_result_and_need_agrees_with_name():
    for term in programs(150):
        other = renamed(term, count())
        first, second = (denote.evaluate(t, steps=2000) for t in (term, other))
        assert other == term and (first.status, first.result) == (second.status, second.result)
        by_need = denote.evaluate(term, strategy="need", steps=5000)
        if "unknown" not in (first.status, by_need.status):
            assert (by_need.status, by_need.value) == (first.status, first.value)


def test_a_trace_keeps_names_marks_the_redex_and_reports_renaming():
    assert "⇝  3 * fact (3 - 1)\n       ──── Fix" in command("trace", "-l", TEXTBOOK, "fact 3").out
    assert "y is renamed to y'" in command("trace", "--strategy", "normal", "fun y. (fun x y. x) y").out


def test_a_subterm_that_occurs_twice_is_no_loop():
    for ask in (denote.evaluate, denote.trace):
        assert ask("fact 2 + fact 2", load=TEXTBOOK).value == 4
    assert denote.evaluate("fact 2 + fact 2", load=TEXTBOOK, strategy="need").value == 4


@pytest.mark.parametrize("strategy", ["name", "value", "need"])
def test_a_loop_is_bottom_with_its_cycle(strategy):
    answer = denote.evaluate("(fix f fun x -> f x) 0", strategy=strategy)
    assert answer.status == "bottom" and answer.cycle


def test_a_long_cycle_far_from_the_start_is_found():
    text = "(fix f n -> if n < 7000 then f (n + 1) else f 3000) 0"
    assert denote.evaluate(text, strategy="value", timeout=60).status == "bottom"


def test_a_stuck_term_is_shown_with_the_place_and_the_reason():
    answer = denote.trace("1 + (true 2)", untyped=True)
    assert answer.stuck == parse("true 2") and "true is not a function" in answer.why
    assert "free variable" in denote.evaluate("f 1", untyped=True).why


@pytest.mark.parametrize("text", ["(fix f. fun n. f n) 0", "fix x. succ(x)"])
def test_a_graph_that_only_grows_is_cut_before_its_steps_run_out(text):
    graph = denote.graph(text, timeout=100)
    assert "grew" in graph.graph.why and 30 < graph.nodes < 300


def test_a_term_that_grows_stops_at_its_bound():
    text = "(fix f x -> f (x + x + x)) 1"
    grown = denote.trace(text)
    assert grown.status == "unknown" and "grew" in grown.why and grown.steps > 3
    graph = denote.graph(text, steps=50)
    assert not graph.complete and graph.edges <= 50


def test_by_value_a_variable_that_fix_binds_is_no_value():
    assert denote.graph("fix x: nat. let y = x in 0", strategy="value", steps=30).normal_forms == []


def test_a_large_derivation_is_folded_unless_asked_for_in_full():
    folded, full = (command("derive", "-l", TEXTBOOK, *more, "fact 6").out for more in ([], ["--full"]))
    assert "--full shows all" in folded and "--full" not in full and full.count("[Val]") > folded.count("[Val]")


def test_a_strategy_that_a_command_lacks_is_refused_with_those_it_has():
    with pytest.raises(PcfError, match="name, value and need"):
        denote.evaluate("1", strategy="normal")


@pytest.mark.parametrize("strategy", ["name", "value"])
def test_lets_in_a_row_are_substituted_together_to_the_same_effect(strategy):
    text = "let a = w in let b = fun w. a in let a = fun y. b y in let c = 1 + 2 in let b = succ c in fun w. a b c"
    options = {"strategy": strategy, "untyped": True}
    together, one_by_one = denote.evaluate(text, **options), denote.derive(text, **options)
    assert together.result == one_by_one.tree.result


def test_the_body_of_many_lets_is_walked_once(monkeypatch):
    visits, into = [], Substitution.into
    monkeypatch.setattr(Substitution, "into", lambda self, term: visits.append(term) or into(self, term))
    names = [f"x{i}" for i in range(300)]
    assert denote.evaluate("".join(f"let {x} = 1 in " for x in names) + " + ".join(names)).value == 300
    assert len(visits) < 4 * 300
