"""The places in a term."""

from collections import deque
from collections.abc import Iterator

from operational.syntax.terms import Path, Term


def positions(term: Term) -> Iterator[tuple[Path, Term]]:
    """Each subterm with its position, outermost first. Definitions are not entered."""
    pending: deque[tuple[Path, Term]] = deque([((), term)])
    while pending:
        path, term = pending.popleft()
        yield path, term
        pending += [((*path, i), part) for i, (_, part) in enumerate(term.parts())]
