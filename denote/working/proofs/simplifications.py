"""One term, simplified a stage at a time: β; then the tests that the case decides, and strictness; then arithmetic."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from denote.proofs.core import Context
from denote.proofs.rules import Condition, Reason, Relation
from denote.provers.calls import parts_of, replaced
from denote.provers.scenes import Scene
from denote.provers.simplifying import Simplifier, simplified, truth
from denote.working.proofs.abbreviations import Abbreviations
from denote.working.proofs.notes import ARITHMETIC, STRICTNESS, Head, Note
from operational.syntax.terms import COMPARISONS, App, Binary, Bool, Fun, If, Num, Por, Term, Unary, Var, is_omega

_DECIDED = Note("deciding the test", minor=True)


class Link(NamedTuple):
    """A step between two lines, which may be read in either direction."""

    before: Term
    relation: Relation
    after: Term
    notes: tuple[Note, ...]
    reasons: tuple[Reason, ...] = ()
    routine: bool = False
    """Whether `after` may be passed over."""


class _Noting(Simplifier):
    """It notes what it does."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.notes: list[Note] = []

    def visit(self, term: Term, ρ: Mapping[str, Term], Γ: Context, arguments: Sequence[Term] = ()) -> Term:
        result = super().visit(term, ρ, Γ, arguments)
        if isinstance(term, Por) and not isinstance(result, Por):
            self.notes.append(Note("definition of `por`"))
        return result


class _Substituting(_Noting):
    """β alone."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.known = {}

    def conditional(self, test: Term, then: Term, otherwise: Term, Γ: Context) -> Term:
        return If(test, then, otherwise)

    def unary(self, op: str, t: Term) -> Term:
        return Unary(op, t)

    def binary(self, op: str, t: Term, u: Term) -> Term:
        return Binary(op, t, u)


class _Deciding(_Noting):
    """All but algebra."""

    def conditional(self, test: Term, then: Term, otherwise: Term, Γ: Context) -> Term:
        if (result := super().conditional(test, then, otherwise, Γ)) != If(test, then, otherwise):
            agree = Note("the branches agree") if then == otherwise else Note("by cases on {}", (test,))
            self.notes.append(STRICTNESS if is_omega(test) else agree)
        return result

    def unary(self, op: str, t: Term) -> Term:
        seen = len(self.notes)
        if (result := super().unary(op, t)) != Unary(op, t):
            del self.notes[seen:]
            self.notes.append(STRICTNESS if is_omega(t) else Note(f"definition of `{op}`", minor=not is_omega(result)))
        return result

    def binary(self, op: str, t: Term, u: Term) -> Term:
        whole, strict = Binary(op, t, u), is_omega(t) or is_omega(u)
        if not (
            strict or op in COMPARISONS or (isinstance(u, Num) and (isinstance(t, Num) or (op, u.value) == ("/", 0)))
        ):
            return whole
        result = super().binary(op, t, u)
        if strict:
            self.notes.append(STRICTNESS)
        elif isinstance(result, Bool):
            self.notes.append(self.since(truth(whole, result.value)))
        elif result != whole:
            self.notes.append(Note("division by 0") if is_omega(result) else ARITHMETIC._replace(minor=True))
        return result

    def since(self, condition: Condition) -> Note:
        operands = [part for _, part in condition.term.parts() if not isinstance(part, Num)]
        given = {part for c in self.scene.conditions for _, part in c.term.parts()}
        if not operands:
            return _DECIDED
        evident = given.issuperset(operands) or (condition.term.parts()[1][1] == Num(0) and _is_successor(operands[0]))
        return Note("{}", (condition,), minor=evident)


def _is_successor(term: Term) -> bool:
    return isinstance(term, Binary) and term.op == "+" and isinstance(term.right, Num) and term.right.value > 0


def substituted(term: Term, scene: Scene) -> Term:
    return _Substituting(scene).visit(term, {}, scene.Γ)


def simplifications(term: Term, scene: Scene, names: Abbreviations) -> list[Link]:
    """From a term to its simplest form."""
    substituting, deciding = _Substituting(scene), _Deciding(scene)
    plain = substituting.visit(term, {}, scene.Γ)
    links = [Link(term, "=", plain, (*_why_substituted(term, plain, scene, names), *substituting.notes))]
    decided = deciding.visit(plain, {}, scene.Γ)
    known = [t for t in parts_of(plain) if t in deciding.known and not isinstance(t, Var)]
    used = [c for c in scene.conditions if _subject(c) in known]
    notes = [*(Note("{}", (c,)) for c in used), *deciding.notes]
    notes = [note for note in notes if note != _DECIDED or not used]
    notes += [STRICTNESS] * (
        is_omega(decided) and scene.shop.by_value and isinstance(plain, App) and plain not in known
    )
    links.append(Link(plain, "=", decided, tuple(dict.fromkeys(notes)) or (Note("simplifying", minor=True),)))
    links.append(Link(decided, "=", simplified(decided, scene), (ARITHMETIC,)))
    found = [link for link in links if link.before != link.after]
    return [link._replace(routine=True) for link in found[:-1]] + found[-1:]


def _subject(condition: Condition) -> Term:
    return condition.term.left if isinstance(condition.term, Binary) else condition.term


def _why_substituted(term: Term, result: Term, scene: Scene, names: Abbreviations) -> Iterator[Note]:
    opened = [call for call in names.calls(term) if call not in parts_of(result)]
    notes = [Note("definition of {}", (Head(call),)) for call in opened]
    rest = list(parts_of(replaced(term, dict.fromkeys([*names.definitions, *names.stages], Var("")))))
    notes += [STRICTNESS] * (scene.shop.by_value and is_omega(result) and opened not in ([], [term]))
    for part in rest:
        match part:
            case App(function, _) if is_omega(function):
                notes.append(Note("`⊥` applied to anything is `⊥`"))
            case App(_, argument) if scene.shop.by_value and is_omega(argument):
                notes.append(STRICTNESS)
            case App(Fun(), argument) if scene.shop.by_value and not Simplifier(scene).total(argument):
                if part not in parts_of(result):
                    notes.append(Note("β, as {} is needed", (argument,)))
            case App(Fun(), _):
                notes.append(Note("β", minor=True))
            case If(Bool(), _, _):
                notes.append(_DECIDED)
            case Fun(x, _, App(function, Var(y))) if x == y and x not in function.free and not scene.shop.by_value:
                notes.append(Note("extensionality", minor=True))
    yield from dict.fromkeys(notes) or [Note("simplifying", minor=True)]
