"""Parts of an answer that are worked out only when they are first read, so that the rest need not wait for them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Later(Generic[T_co]):
    """Work that is done at most once."""

    def __init__(self, work: Callable[[], T_co]) -> None:
        self._work = work
        self._done: list[T_co] = []

    def result(self) -> T_co:
        if not self._done:
            self._done.append(self._work())
        return self._done[0]

    def __reduce__(self) -> tuple[Any, ...]:
        """A function cannot be pickled, so its result is."""
        return _itself, (self.result(),)


class Lazy(Generic[T]):
    """An attribute that may be given as a `Later`, and reads as its result. Its default is None."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, answer: object, value: T | Later[T | None] | None) -> None:
        vars(answer)[self._name] = value

    def __get__(self, answer: object, owner: type | None = None) -> T | None:
        value: T | Later[T | None] | None = None if answer is None else vars(answer)[self._name]
        return value.result() if isinstance(value, Later) else value


def _itself(value: T) -> T:
    return value
