"""What PCF terms mean. Whatever the `denote` command does, one call here does.

>>> run("(fun x. x * x) 7")
⟦(fun x. x * x) 7⟧ = 49 ∈ ℕ⊥    from depth 0
"""

from denote.api import (
    chain,
    check,
    classify,
    definable,
    derive,
    domain,
    each,
    equiv,
    evaluate,
    fill,
    fixpoints,
    graph,
    interpret,
    parse,
    render,
    run,
    substitute,
    trace,
    type_of,
)
from operational.errors import PcfError
from operational.syntax.terms import Term
from operational.syntax.types import Type


def load_ipython_extension(shell: object) -> None:
    """`%load_ext denote` gives the `%%pcf` cell."""
    from denote.cli.magic import register

    register(shell)


__all__ = [
    "PcfError",
    "Term",
    "Type",
    "chain",
    "check",
    "classify",
    "definable",
    "derive",
    "domain",
    "each",
    "equiv",
    "evaluate",
    "fill",
    "fixpoints",
    "graph",
    "interpret",
    "parse",
    "render",
    "run",
    "substitute",
    "trace",
    "type_of",
]
