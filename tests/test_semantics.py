import gc
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import denote
from denote import PcfError, interpret
from denote.semantics.approximants import approximant
from denote.semantics.staged.execution import Staged
from domains import BOTTOM
from operational.limits import Budget
from operational.outcomes import Conventions
from tests.helpers import TEXTBOOK, programs


def read(text):
    return denote.parse(text, load=TEXTBOOK)


@pytest.mark.parametrize("strategy", ["name", "value"])
def test_approximants_ascend_to_the_value_of_big_step_evaluation(strategy):
    compared = 0
    for term in programs(200, strategy == "value"):
        evaluated = denote.evaluate(term, strategy=strategy, steps=3000)
        if evaluated.status == "defined":
            least = denote.run(term, strategy=strategy).depth
            chain = [interpret(term, depth=k, strategy=strategy)({}) for k in range(least + 2)]
            assert chain == [BOTTOM] * least + [evaluated.value] * 2
            compared += least > 1
    assert compared > 50


def test_python_functions_are_arguments():
    twice = interpret("fun f x. f (f x)")({})
    assert twice(lambda n: n * 3)(2) == 18
    assert twice(lambda n: 7)(BOTTOM) == 7
    assert twice(lambda n: 1 if n > 0 else 2)(BOTTOM) is BOTTOM
    assert interpret("fix(F) 4", depth=9)({"F": lambda f: lambda n: 1 if n == 0 else 2 * f(n - 1)}) == 16


def test_bad_environments_are_refused():
    with pytest.raises(PcfError, match="no value for x"):
        interpret("x + 1")({})
    with pytest.raises(TypeError, match="not an element"):
        interpret("x + 1")({"x": True})


def test_by_value_omega_is_below_the_function_that_is_omega_everywhere():
    assert interpret("(Ω : nat -> nat)", strategy="value")({}) is BOTTOM
    assert interpret("fun x: nat. (Ω : nat)", strategy="value")({}) is not BOTTOM


def test_a_context_may_bind_a_fixed_point():
    context = interpret("(fix f. fun n. ifz n then 0 else [-]) 4")
    assert context(interpret("2 + f (n - 1)"))({}) == 8


def test_an_open_term_is_tabulated_over_its_environments():
    table = denote.run("if b then x else 0", free="b: bool, x: nat", upto=1).table
    assert {row.args: row.value for row in table if row.args[0] is not None} == {
        (True, None): None,
        (True, 0): 0,
        (True, 1): 1,
        (False, None): 0,
        (False, 0): 0,
        (False, 1): 0,
    }


@pytest.mark.parametrize("by_value", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "fib 11",
        "ack 2 3",
        "m91 95",
        "let rec c n k = ifz k then 1 else ifz n then 0 else c (n - 1) k + c (n - 1) (k - 1) in c 8 4",
        "let rec f n = if n < 2 then 1 else f (n - 2) + f (n - 1) + fact (n / 3) in f 9 + f 4",
        "let rec f n x = ifz n then 0 else f (n - 1) (f (n / 2) x) + f (n / 3) x in f 7 (sum 12)",
        "let rec e n = ifz n then true else (fix o. fun m. ifz m then false else e (m - 1)) (n - 1) in e 8",
        "twice twice (fun n. sum n / 2) 4",
        "total 9 (fact 30 * fact 30 * fact 30 * fact 30 * fact 30) / 7",
    ],
)
def test_staging_and_tables_change_no_approximant(text, by_value):
    term, conventions = read(text), Conventions(by_value)
    staged = Staged(term, conventions, Budget())
    for depth in range(35):
        plain, quick = approximant(term, conventions, depth, Budget()), staged.approximant(depth)
        assert (plain.status, plain.value, plain.depth) == (quick.status, quick.value, quick.depth)
    assert plain.status == "defined"


def test_an_argument_that_is_computed_ahead_and_never_used_adds_no_depth():
    text = "twice twice twice twice (fun n. (fun g. g n (sum 5)) (fun a b. a + 1)) 0"
    answer = denote.run(text, load=TEXTBOOK)
    assert (answer.value, answer.depth) == (65536, 0)


def test_a_table_that_never_helps_is_dropped_without_changing_the_answer():
    answer = denote.run("let rec s a b = if a = b then a else s a ((a + b) / 2) + s ((a + b) / 2 + 1) b in s 1 65536")
    assert (answer.value, answer.depth) == (65536 * 65537 // 2, 17)


def test_names_that_python_reserves_are_safe():
    assert (
        denote.run(
            "let rec def None import' = ifz None then import' else def (None - 1) (import' + 1) in def 9000 0"
        ).value
        == 9000
    )


@pytest.mark.parametrize(
    ("text", "depth"),
    [
        ("por (fib 400 = 0) (sum 30 > 0)", None),
        ("por (sum 9 > 0) (sum 3 > 0)", 4),
        ("let rec up n = up (n + 1) in somewhere (fun n. if n < 12 then up n else n = 15)", 16),
    ],
)
def test_por_is_fair_in_every_semantics(text, depth):
    denoted = denote.run(text, load=TEXTBOOK, timeout=30 if depth else 1.5)
    assert denoted.value is True and denoted.depth in (depth, depth or 31)
    for strategy in ("name", "need"):
        assert denote.evaluate(text, load=TEXTBOOK, strategy=strategy).value is True


def test_a_call_that_needs_itself_under_por_is_not_bottom():
    assert denote.run("fix x. por x true").value is True
    assert denote.run("(fix f. fun n. por (f n) (n = 2)) 2").value is True


@pytest.mark.parametrize(
    ("text", "options", "bound"),
    [
        ("fact 9", {"depth": 3}, "depth 3"),
        ("fib 20", {"steps": 50}, "steps"),
        ("ack 4 2", {"timeout": 0.3}, "time"),
        ("rec{3; x.y.y * y}(40)", {}, "1,000,000 digits"),
    ],
)
def test_a_bound_gives_unknown_and_is_named(text, options, bound):
    answer = denote.run(text, load=TEXTBOOK, **options)
    assert answer.status == "unknown" and bound in answer.why


def test_running_out_of_memory_is_unknown(monkeypatch):
    monkeypatch.setattr("operational.limits._MEMORY_GROWTH", 10**7)
    assert "memory" in denote.run("rec{0; x.y.y + 1}(100000000)").why


def test_the_host_is_left_as_it_was_and_any_thread_will_do():
    def state():
        return sys.getrecursionlimit(), gc.isenabled(), gc.get_threshold(), signal.getsignal(signal.SIGINT)

    before = state()
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda text: denote.run(text, load=TEXTBOOK), ["sum 200000", "(fix f n -> f (n + 1)) 0"]))
    assert [answer.status for answer in found] == ["defined", "bottom"]
    assert state() == before


@pytest.mark.parametrize(
    ("text", "k"),
    [
        ("fix f. fun b. if b then true else f (not b)", 2),
        ("fix f. fun (g: bool -> bool). if g true then f (fun b. not (g b)) else true", 2),
        ("fact 2", 3),
        ("fact", None),
    ],
)
def test_where_a_chain_becomes_stationary(text, k):
    assert denote.chain(text, load=TEXTBOOK).stationary == k


@pytest.mark.parametrize("text", ["Ω", "fix(fun x: nat. x)", "Y (fun y. y) + 1", "fix x. x + 1"])
def test_omega_however_it_is_spelt_is_bottom_at_any_depth(text):
    assert denote.run(text, depth=0).status == "bottom"


def test_deep_recursion_through_a_context_or_an_object_does_not_crash():
    assert interpret("fix x. [-]", depth=20_000)(interpret("x + 1"))({}) is BOTTOM
    with pytest.raises(RecursionError, match="nest too deeply"):
        interpret("fix x. [-]")(lambda ρ: ρ["x"] + 1)({})


def test_by_value_a_partial_application_counts_as_growth():
    text = "fix f. fun x. if x then (fun y: bool. (Ω : bool)) else f true"
    assert denote.chain(text, strategy="value").stationary == 2


def test_a_table_that_just_fits_is_not_called_cut():
    table = denote.run("fun x y. x", upto=50).table
    assert (len(table), table.cut) == (52 * 52, False)
