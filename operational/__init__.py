"""PCF as its rules define it: syntax, typing and evaluation.

Programs use it through `denote`, which exports the names that are meant to last.
"""

__all__: list[str] = []
