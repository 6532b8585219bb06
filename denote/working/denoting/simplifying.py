"""The lines that follow the equations: β a round at a time, the formulas of recursions, cases, and unfolding."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from denote.working.blocks import listed
from denote.working.denoting.expressions import BOTTOM, Named, Piecewise, TooLong, head_of, plain, within
from denote.working.denoting.guards import Guard
from denote.working.denoting.sheets import Sheet, Step
from operational.outcomes import Outcome
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Bool, Fun, If, Num, Term, is_omega, spine
from operational.syntax.types import Type

_ROUNDS = 6
_UNFOLDINGS = {"defined": 12, "pair": 12, "bottom": 3, "unknown": 3}
_ANYWHERE = Guard()


def simplification(expression: Term, τ: Type, free: frozenset[str], sheet: Sheet) -> Iterator[Step]:
    algebra = sheet.algebra
    for _ in range(_ROUNDS):
        algebra.reasons.clear()
        if (following := _contracted(expression, sheet)) == expression:
            break
        yield Step(expression := following, _reasons(sheet))
    used = [r for r in sheet.recursions_in(expression) if r.limit in algebra.solutions]
    if used:
        formulas = listed([f"`fix {r.letter}`" for r in used])
        with algebra.symbolically():
            following = _solved(expression, sheet)
        if following != expression and not any(isinstance(t, If) for t in within(following)):
            yield Step(expression := following, f"{formulas}, above")
            used = []
    algebra.reasons.clear()
    display = algebra.display(expression, τ, free)
    split = any(isinstance(t, Piecewise) and len(t.clauses) > 1 for t in within(display))
    reasons = [f"`fix {r.letter}`, above" for r in used] + ["by cases" if split else _reasons(sheet)]
    if any(reasons) or plain(display) != _untyped(expression):
        yield Step(display, "; ".join(filter(None, reasons)) or "extensionality")
    elif sheet.by_value:
        yield Step(display, "on values")


def _untyped(term: Term) -> Term:
    return Fun(term.name, None, _untyped(term.body)) if isinstance(term, Fun) else term


def _reasons(sheet: Sheet) -> str:
    return "; ".join(list(sheet.algebra.reasons)[:3])


def _contracted(term: Term, sheet: Sheet) -> Term:
    """β at each outermost place where it applies. By value, the argument must first be seen to have a value."""
    algebra = sheet.algebra
    if isinstance(term, App) and isinstance(function := term.function, Fun):
        argument = term.argument
        if sheet.by_value and is_omega(argument):
            return algebra.because("a strict function is `⊥` at `⊥`", BOTTOM)
        if sheet.by_value and not isinstance(argument, Fun) and not sheet.recursions_in(argument):
            inner = _contracted(argument, sheet)
            inner = algebra.reduced(argument, _ANYWHERE) if inner == argument else inner
            if inner != argument:
                return App(function, inner)
        if not sheet.by_value or algebra.total(argument, _ANYWHERE):
            unused = is_omega(argument) and function.name not in function.body.free
            reason = "beta, at a value" if sheet.by_value else "beta: by name, `⊥` may go unused" if unused else "beta"
            return algebra.because(reason, substitute(function.body, {function.name: argument}))
    return term.map(lambda part: _contracted(part, sheet))


def _solved(term: Term, sheet: Sheet) -> Term:
    """The term with its formula in place of each call, and nothing else done."""
    head = head_of(term)
    if isinstance(head, Named) and head.sign in sheet.algebra.solutions:
        return sheet.algebra.reduced(term, _ANYWHERE)
    return term.map(lambda part: _solved(part, sheet))


def unfoldings(term: Term, outcome: Outcome, sheet: Sheet) -> tuple[list[Step], str | None]:
    """For a closed term whose recursions have no formula: the lines, and what is to be said after them."""
    steps, seen = list[Step](), [term]
    with suppress(TooLong):
        while len(steps) < _UNFOLDINGS[outcome.status] and (found := _unfolded(term, sheet)):
            term, letter = sheet.fitting(sheet.algebra.reduced(found[0], _ANYWHERE)), found[1]
            steps.append(Step(term, f"`fix {letter} = {letter}(fix {letter})`"))
            if term in seen:
                break
            seen.append(term)
    if not sheet.recursions_in(term):
        return steps, None
    if outcome.status == "bottom":
        return [*steps, Step(BOTTOM, "see below")], f"No iterate gives it a value: {outcome.why}."
    if outcome.status != "defined" or not isinstance(value := outcome.value, int):
        return steps, f"The calculation is not finished: {outcome.why}." if outcome.why else "The rest is left out."
    depth = f" The iterates reach the value at depth {outcome.depth:,}." if outcome.depth else ""
    result = Bool(value) if isinstance(value, bool) else Num(value)
    return [*steps, Step(sheet.fitting(result), "and so on")], f"The further unfoldings are left out.{depth}"


def _unfolded(term: Term, sheet: Sheet) -> tuple[Term, str] | None:
    """The term with the first call that it needs unfolded, and the name of that call's functional."""
    if not (call := _needed_call(term, sheet)):
        return None
    head = head_of(call)
    assert isinstance(head, Named)
    recursion, functional = sheet.functionals[head.sign]
    given = dict(zip(head.sign.parameters, head.arguments, strict=True)) | {recursion.variable: head}
    body = _at_head(call, substitute(functional, given))
    result = _replaced(term, call, body)
    first = _needed_call(sheet.algebra.reduced(body, _ANYWHERE), sheet)
    if first and first != call and any(t == first for t in within(call)) and (inner := _unfolded(first, sheet)):
        return _replaced(term, first, inner[0]), inner[1]  # The call needs its argument, so that comes first.
    return result, recursion.letter


def _needed_call(term: Term, sheet: Sheet) -> Term | None:
    head, needed = head_of(term), sheet.algebra.needed(term)
    if isinstance(head, Named) and head.sign in sheet.functionals:
        arguments = [t for t in spine(term)[1] if sheet.by_value and not sheet.algebra.total(t, _ANYWHERE)]
        return _needed_call(arguments[0], sheet) if arguments else term
    for part in needed or ([] if isinstance(term, Fun) else [t for _, t in term.parts()]):
        if call := _needed_call(part, sheet):
            return call
    return None


def _at_head(call: Term, head: Term) -> Term:
    if isinstance(call, Named):
        return head
    (_, inner), *rest = call.parts()
    return call.rebuild([((), _at_head(inner, head)), *rest])


def _replaced(term: Term, old: Term, new: Term) -> Term:
    return new if term == old else term.map(lambda part: _replaced(part, old, new))
