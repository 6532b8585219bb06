"""Derivations made fit to read: cut off at a depth, and with letters for the long terms that keep coming back."""

from __future__ import annotations

from collections import Counter

from denote.questions.subjects import Subject
from operational.derivations import Derivation
from operational.limits import deep
from operational.syntax.printer import MAX_TEXT, show
from operational.syntax.substitution import fresh
from operational.syntax.terms import Defined, Definition, Fix, FixOp, Fun, RecFun, Term
from operational.syntax.types import Type

_WORTH_A_LETTER = 8
_MAX_LETTERS = 12
_SHORT_CONTEXT = 16
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

Context = tuple[tuple[str, Type], ...]


def declarations(free: dict[str, Type]) -> str:
    return ", ".join(f"{x}: {τ}" for x, τ in free.items())


class Reading:
    """The top of a derivation, with up to `judgements` of them. If that is None, all of it, written out."""

    def __init__(self, subject: Subject, tree: Derivation, judgements: int | None) -> None:
        levels = Counter(depth for depth, _ in tree.walk())
        self.total, self.shown, self.depth = levels.total(), 1, 0
        while self.depth + 1 in levels and self.shown + levels[self.depth + 1] <= (judgements or self.total):
            self.depth += 1
            self.shown += levels[self.depth]
        self.names = dict(subject.scope.terms)
        self.letters: dict[Term, Defined] = {}
        self.contexts: dict[Context, str] = {}
        if judgements and not isinstance(tree.result, Type):
            self.choose_letters([node for depth, node in tree.walk() if depth <= self.depth])

    def choose_letters(self, nodes: list[Derivation]) -> None:
        terms = [t for node in nodes for t in (node.term, node.result) if isinstance(t, Fix | FixOp | RecFun | Fun)]
        counts = Counter(t for t in terms if _WORTH_A_LETTER <= t.size < 500 and not t.free)
        for term in sorted((t for t, n in counts.most_common(_MAX_LETTERS) if n > 1), key=lambda t: t.size):
            name = fresh(f"{'R' if isinstance(term, Fix | FixOp) else 'V'}{len(self.letters) + 1}", self.names)
            self.names[name] = self.letters[term] = Defined(Definition(name, self.shortened(term)))

    def name_contexts(self, tree: Derivation) -> None:
        """For a page or a picture, where premises stand side by side."""
        for context, n in Counter(node.context for _, node in tree.walk()).items():
            if n > 1 and len(declarations(dict(context))) > _SHORT_CONTEXT:
                self.contexts[context] = f"Γ{len(self.contexts) + 1}".translate(_LOWERED)

    @deep
    def shortened(self, term: Term) -> Term:
        def visit(t: Term) -> Term:
            if isinstance(t, Defined) or not _WORTH_A_LETTER <= t.size < 2000:
                return t
            return self.letters.get(t) or t.map(visit)

        return visit(term) if self.letters else term

    def judgement(self, node: Derivation, limit: int = MAX_TEXT) -> str:
        term = show(self.shortened(node.term), self.names, limit)
        if isinstance(node.result, Term):
            return f"{term} ⇓ {show(self.shortened(node.result), self.names, limit)}"
        if node.result is None:
            return f"{term} ⇓ ?"
        context = self.contexts.get(node.context) or declarations(dict(node.context))
        return f"{context} ⊢ {term} : {node.result}".lstrip()

    def key(self) -> list[str]:
        """What the letters stand for."""
        terms = [f"{d.definition.name} = {show(d.definition.body, self.names)}" for d in self.letters.values()]
        return terms + [f"{name} = {declarations(dict(context))}" for context, name in self.contexts.items()]
