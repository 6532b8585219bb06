"""Types with unknowns in them, solved by unification.

Each unknown has a level: the number of `let`s whose bound term it was made in. When a `let` is left, the
unknowns that are still of its level occur nowhere outside it, and so may be generalised. Types share their
parts, and every walk here visits a shared part once. Use it all under `deep`.
"""

from __future__ import annotations

from operational.limits import MAX_TYPE_SIZE, Budget
from operational.syntax import types
from operational.syntax.types import Arrow, Ground, Type, TypeVariable


class Mismatch(Exception):
    """Two types differ. The message is empty, unless one would have to hold the other."""


class TooLarge(Exception):
    """A type has more than `MAX_TYPE_SIZE` nodes."""


class Node:
    """An arrow if it has `parts`, a ground type if it has `ground`, and otherwise an unknown."""

    __slots__ = ("ground", "level", "link", "parts")

    def __init__(self, level: int, parts: tuple[Node, Node] | None = None, ground: Type | None = None) -> None:
        self.level = level  # For an arrow, no less than the level of any unknown in it.
        self.parts = parts
        self.ground = ground
        self.link: Node | None = None


NAT, BOOL = Node(-1, ground=types.NAT), Node(-1, ground=types.BOOL)


def arrow(source: Node, target: Node) -> Node:
    return Node(max(resolve(source).level, resolve(target).level), (source, target))


def resolve(node: Node) -> Node:
    root = node
    while root.link:
        root = root.link
    while node.link:
        node.link, node = root, node.link
    return root


def unify(a: Node, b: Node, budget: Budget) -> None:
    a, b = resolve(a), resolve(b)
    if a is b:
        return
    if a.parts and b.parts:
        budget.tick()
        unify(a.parts[0], b.parts[0], budget)
        unify(a.parts[1], b.parts[1], budget)
        a.link = b
        return
    if a.parts or a.ground:
        a, b = b, a
    if a.parts or a.ground:
        raise Mismatch
    _lower(b, a, set(), budget)
    a.link = b


def _lower(node: Node, unknown: Node, seen: set[Node], budget: Budget) -> None:
    """Check that `unknown` is not in `node`, and bring the unknowns that are down to its level."""
    node = resolve(node)
    if node is unknown:
        raise Mismatch("a type cannot hold itself")
    if node.level >= unknown.level and node not in seen:
        node.level = unknown.level
        if node.parts:
            budget.tick()
            seen.add(node)
            _lower(node.parts[0], unknown, seen, budget)
            _lower(node.parts[1], unknown, seen, budget)


def instantiate(scheme: Node, above: int, level: int, budget: Budget) -> Node:
    """A copy of `scheme` with new unknowns, of `level`, for those whose level is over `above`."""
    copies: dict[Node, Node] = {}

    def copy(node: Node) -> Node:
        node = resolve(node)
        if node.level <= above:
            return node
        if node not in copies:
            budget.tick()
            copies[node] = arrow(copy(node.parts[0]), copy(node.parts[1])) if node.parts else Node(level)
            if len(copies) > MAX_TYPE_SIZE:
                raise TooLarge
        return copies[node]

    return copy(scheme)


def from_type(τ: Type, unknowns: dict[Type, Node], level: int) -> Node:
    """τ, with an unknown for each variable. `unknowns` holds those met so far."""
    if isinstance(τ, Arrow):
        return arrow(from_type(τ.source, unknowns, level), from_type(τ.target, unknowns, level))
    if isinstance(τ, Ground):
        return NAT if τ.name == "nat" else BOOL
    return unknowns.setdefault(τ, Node(level))


class Reader:
    """Reads solved nodes as types, naming the unknowns 'a, 'b, … in the order met."""

    def __init__(self) -> None:
        self.known: dict[Node, Type] = {}
        self.count = 0

    def type(self, node: Node) -> Type:
        node = resolve(node)
        if node not in self.known:
            if node.parts:
                τ: Type = Arrow(self.type(node.parts[0]), self.type(node.parts[1]))
            else:
                τ = node.ground or self._variable()
            if τ.size > MAX_TYPE_SIZE:
                raise TooLarge
            self.known[node] = τ
        return self.known[node]

    def _variable(self) -> Type:
        lap, letter = divmod(self.count, 26)
        self.count += 1
        return TypeVariable(f"'{chr(ord('a') + letter)}{lap or ''}")
