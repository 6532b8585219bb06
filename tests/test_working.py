"""What `--explain` says of denotations and fixed points, and running terms with free variables."""

import pytest

import denote
from tests.helpers import answers, command

FACT = "fix f. fun n. ifz n then 1 else n * f (n - 1)"
LOOP = "fix w. fun (x, y). if x > 0 then w (x - 1, y + 2) else (x, y)"
EVEN = "let rec even n = ifz n then true else odd (n - 1) and odd n = ifz n then false else even (n - 1)"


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
        (["chain", "fix f n. if n = 0 then 0 else rec{2; x.y. y + 1}(1) + f (n - 1)"], "(fix F)(n) = 3 · n"),
        (["chain", "--upto", "1", "f a = fix g n. if n = 0 then 1 else 2 + g (n - 1)"], "⟦f⟧(a)(n) = 2 · n + 1"),
        (["run", "fun n. if n = 0 then Ω else if (n - 1) / 2 + (n - 1) / 3 <= 4 then 1 else 2"], "1 if n > 0 and"),
        (["chain", "--depth", "2", "fix f. fun n. ifz n then 0 else if n = 1 then Ω else f (n - 2)"], "n is even"),
        (["chain", "fix f x y. ifz x then 1 else f (x - 1) (f x y)"], "for all x ∈ ℕ and y ∈ ℕ⊥"),
        (["chain", "fix f m n. ifz m then 0 else n + f (m - 1) n"], "(fix F)(m)(⊥) = 0 if m = 0; ⊥ otherwise"),
        (["chain", "fix f n. if n < 2 then n else f (n - 2)"], "Fᵏ(⊥)(n) = n mod 2 if n < 2 · k"),
        (["chain", f"{EVEN} in even"], "snd(F(even, odd))(n) = ⊥ if n = ⊥; false if n = 0; even(n − 1) if n > 0"),
        (["chain", "--depth", "2", f"{EVEN} in odd"], "fst(Fᵏ(⊥))(n) = true if n < k and n is even"),
        (["run", "fun n: int. 0 - n % 2"], "(n) = -(n mod 2)"),
        (["run", "fun n. 3 - 2 * (n % 2)"], "(n) = 3 - 2·(n mod 2)"),
        (["run", "let rec x = 1 and y = x + 1 in y"], "(λy. y)(snd(x_y)))(fst(x_y)))(fix F)"),
        (["run", "fix (x, g). (fun a. ifz a then 0 else g (a - 1), x)"], "snd(F(x, g))(y) = x(y)"),
        (["chain", "--depth", "2", LOOP], "(0, 2 · x + y) if x < k; ⊥ otherwise Proof, by induction on k"),
    ],
)
def test_the_working_says(call, said):
    assert said in working(*call)


@pytest.mark.slow
def test_what_holds_at_bottom_for_one_part_is_not_claimed_of_another():
    said = working(
        "chain", "fix (f, g). (fun m n. ifz m then 0 else f (m - 1) n, fun m n. ifz m then n * 0 else g (m - 1) n)"
    )
    assert "for all m, n ∈ ℕ:" in said and "n ∈ ℕ⊥" not in said


def test_each_mutual_recursion_keeps_its_own_names(tmp_path):
    (tmp_path / "p.pcf").write_text("let p = let rec f n = ifz n then 0 else g (n - 1) and g n = f n in f")
    term = "let rec f' n = ifz n then 5 else g' (n - 1) and g' n = f' n in p 2 + f' 2"
    assert "snd(F(f', g'))(n) = f'(n)" in working("run", "-l", str(tmp_path / "p.pcf"), term)


def test_an_inner_recursion_stands_at_its_limit_in_the_iterates_of_the_outer():
    inner = "(fix g m. if m = 0 then 7 else g (m - 1)) 1"
    assert "Fᵏ(⊥)(n) = n + 7 if n < k" in working("chain", f"fix f n. if n = 0 then {inner} else f (n - 1) + 1")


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
