"""What PCF terms mean. Whatever the `denote` command does, one call here does.

>>> from denote import run
>>> run("(fun x. x * x) 7")
⟦(fun x. x * x) 7⟧ = 49 ∈ ℕ⊥    from depth 0
"""

TYPE_CHECKING = False  # Importing `typing` would take time in which the command cannot yet handle Ctrl-C.
if TYPE_CHECKING:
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
        verify,
    )
    from operational.errors import PcfError
    from operational.syntax.terms import Term
    from operational.syntax.types import Type
else:

    def __getattr__(name):
        """The library is imported when it is first used."""
        if name not in __all__:
            raise AttributeError(f"module 'denote' has no attribute {name!r}")
        from denote import api

        return getattr(api, name)

    def __dir__():
        return sorted({*globals(), *__all__})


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
    "verify",
]
