"""Terms without bound names, where substitution has nothing to capture: a check on the real one."""

from __future__ import annotations

from collections.abc import Mapping

from operational.limits import deep
from operational.syntax.terms import Defined, Num, Term, Unary, Var, unfold

Nameless = list[object]
"""The nodes of a term in preorder. A free variable is its name; a bound one, the count of binders up to its own."""


@deep
def nameless(term: Term, terms: Mapping[str, Term] | None = None) -> Nameless:
    """`term`, with `terms` for its free variables."""
    nodes: Nameless = []

    def visit(t: Term, bound: tuple[str, ...], terms: Mapping[str, Term]) -> None:
        if isinstance(t, Var):
            if t.name in bound:
                nodes.append(bound.index(t.name))
            elif t.name in terms:
                visit(terms[t.name], (), {})
            else:
                nodes.append(t.name)
        elif isinstance(numeral := unfold(t), Num):
            value = numeral.value
            while nodes and nodes[-1] == (Unary, "succ"):  # succ of a numeral is a numeral.
                value += 1
                nodes.pop()
            nodes.append((Num, value))
        else:
            nodes.append(t.definition if isinstance(t, Defined) else (type(t), t.label()))
            for names, part in t.parts():
                visit(part, (*reversed(names), *bound), terms)

    visit(term, (), terms or {})
    return nodes
