"""What `--explain` says of denotations and fixed points, and running terms with free variables."""

import pytest

import denote
from tests.helpers import answers, command

FACT = "fix f. fun n. ifz n then 1 else n * f (n - 1)"
LOOP = "fix w. fun (x, y). if x > 0 then w (x - 1, y + 2) else (x, y)"


def working(*call):
    """With all white space as single spaces."""
    return " ".join(command(call[0], "--explain", "--timeout", "100", *call[1:]).out.split())


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (["run", "fun x: bool. fun y: nat. if x then y else y"], "⊥ if x = ⊥; y otherwise"),
        (["run", "--strategy", "value", "(fun x: nat. 0) Ω"], "strict"),
        (["run", "rec{1; x.y.5}(-2)"], "= ⊥ fix F, above"),
        (["chain", "--depth", "2", FACT], "n! if n < k; ⊥ otherwise"),
        (["chain", "--depth", "2", "fix f. fun n. ifz n then 0 else if n = 1 then Ω else f (n - 2)"], "n is even"),
        (["chain", "--depth", "2", LOOP], "(0, 2 · x + y) if x < k; ⊥ otherwise Proof, by induction on k"),
    ],
)
def test_the_working_says(call, said):
    assert said in working(*call)


@pytest.mark.parametrize("name", ["run", "chain"])
def test_explaining_changes_no_answer(name):
    (plain,), (explained,) = (answers(name, "--depth", "3", *flag, FACT) for flag in ([], ["--explain"]))
    for iterate in explained.get("iterates", []):
        del iterate["term"]
    assert {field: explained[field] for field in plain} == plain


def test_the_term_of_an_iterate_denotes_it():
    (answer,) = answers("chain", "--explain", "--depth", "3", FACT)
    third = answer["iterates"][3]["term"]
    assert [denote.run(f"({third}) {n}").value for n in range(4)] == [1, 1, 2, None]


def test_a_variable_of_the_users_does_not_capture_the_depth():
    far = "if n > 37 * 41 then (if k = 0 then 7 else f (n - 1)) else ifz n then 0 else f (n - 1)"
    (answer,) = answers("chain", "--timeout", "3", f"let k = 0 in fix f. fun n. {far}")
    assert not answer.get("formula", {}).get("proved") or "7" in answer["formula"]["expression"]


@pytest.mark.parametrize("name", ["trace", "eval", "derive"])
def test_a_free_variable_stands_for_any_numeral(name):
    assert answers(name, "--free", "n: nat", "pred(succ(n))")[0]["result"] == "n"


def test_a_run_stops_at_the_variable_that_it_depends_on():
    shown = command("trace", "--free", "m n: nat", "(fun x. ifz x then m else 1) n").out
    assert "depends on n" in shown and "stuck" not in shown
