import pytest

import denote
from denote import PcfError


@pytest.mark.parametrize(
    ("text", "τ"),
    [
        ("fun x y. x", "'a -> 'b -> 'a"),
        ("fun f g x. f x (g x)", "('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c"),
        ("Ω", "'a"),
        ("fix", "('a -> 'a) -> 'a"),
        ("let i x = x in if i true then i 1 else 0", "nat"),
        ("i x = x\ni i", "'a -> 'a"),
        ("(fun x. x : bool -> bool)", "bool -> bool"),
        ("por", "bool -> bool -> bool"),
        ("fun x. let y = x in y + 1", "nat -> nat"),
        ("fun (f: 'a -> 'a) x. f x", "('a -> 'a) -> 'a -> 'a"),
    ],
)
def test_principal_types(text, τ):
    assert str(denote.type_of(text).type) == τ


@pytest.mark.parametrize(
    "text", ["fun i. if i true then i 1 else 0", "fun x. let y = x in if not y then y + 1 else 0", "fix f. fun x. f"]
)
def test_only_let_is_polymorphic(text):
    with pytest.raises(PcfError, match="has type"):
        denote.type_of(text)


def test_an_unused_definition_is_checked_too():
    with pytest.raises(PcfError, match="bool"):
        denote.run("let a = 1 + true\n2")


def test_the_typing_of_a_context():
    assert str(denote.type_of("fun x: bool. succ([-])")).endswith("where x: bool ⊢ [-] : nat")


def test_a_type_that_is_too_large_is_refused():
    doubling = "".join(f"let a{i + 1} x = a{i} (a{i} x)\n" for i in range(6))
    with pytest.raises(PcfError, match="100,000 nodes"):
        denote.type_of("let a0 x f = f x x\n" + doubling)


def test_a_typing_derivation_has_the_rules_and_contexts():
    tree = denote.derive("fun x. let y = x in succ(y)", typing=True).tree
    assert [node.rule for _, node in tree.walk()] == ["Fun", "Let", "Var", "Succ", "Var"]
    assert [x for x, _ in list(tree.walk())[-1][1].context] == ["x", "y"]
    assert str(tree.result) == "nat -> nat"
