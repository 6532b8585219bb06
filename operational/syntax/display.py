"""Lets terms and types typeset themselves in a notebook."""

_LONGEST = 1_000


class Typeset:
    __slots__ = ()

    def _repr_mimebundle_(self, **_options: object) -> dict[str, str]:
        from operational.syntax.latex import math

        return {"text/latex": f"${math(line, browser=True)}$"} if len(line := str(self)) < _LONGEST else {}
