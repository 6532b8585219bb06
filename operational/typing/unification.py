"""Types with unknowns in them, solved by unification.

Each unknown has a level: the number of `let`s whose bound term it was made in. When a `let` is left, the
unknowns that are still of its level occur nowhere outside it, and so may be generalised. Types share their
parts, and every walk here visits a shared part once. Use it all under `deep`.
"""

from __future__ import annotations

from operational.limits import MAX_TYPE_SIZE, Budget
from operational.syntax import types
from operational.syntax.types import Arrow, Compound, Ground, Product, Type, TypeVariable


class Mismatch(Exception):
    """Two types differ. The message is empty, unless one would have to hold the other."""


class TooLarge(Exception):
    """A type has more than `MAX_TYPE_SIZE` nodes."""


class Node:
    """A type of its `form` if it has `parts`, a ground type if it has `ground`, and otherwise an unknown."""

    __slots__ = ("form", "ground", "level", "link", "parts")

    def __init__(self, level: int, ground: Type | None = None) -> None:
        self.level = level  # With parts, no less than the level of any unknown in them.
        self.form: type[Compound] = Compound
        self.parts: tuple[Node, Node] | None = None
        self.ground = ground
        self.link: Node | None = None


_GROUND = {τ: Node(-1, τ) for τ in (types.NAT, types.BOOL, types.UNIT)}
NAT, BOOL, UNIT = _GROUND.values()


def compound(form: type[Compound], one: Node, other: Node) -> Node:
    node = Node(max(resolve(one).level, resolve(other).level))
    node.form, node.parts = form, (one, other)
    return node


def arrow(source: Node, target: Node) -> Node:
    return compound(Arrow, source, target)


def product(first: Node, second: Node) -> Node:
    return compound(Product, first, second)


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
    if a.parts and b.parts and a.form is b.form:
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
            copies[node] = compound(node.form, copy(node.parts[0]), copy(node.parts[1])) if node.parts else Node(level)
            if len(copies) > MAX_TYPE_SIZE:
                raise TooLarge
        return copies[node]

    return copy(scheme)


def from_type(τ: Type, unknowns: dict[Type, Node], level: int) -> Node:
    """τ, with an unknown for each variable. `unknowns` holds those met so far."""
    if isinstance(τ, Compound):
        return compound(type(τ), *[from_type(part, unknowns, level) for part in τ.parts()])
    if isinstance(τ, Ground):
        return _GROUND[τ]
    return unknowns.setdefault(τ, Node(level))


class Reader:
    """Reads solved nodes as types, naming the unknowns 'a, 'b, … in the order met."""

    def __init__(self, integers: bool = False) -> None:
        self.known: dict[Node, Type] = {NAT: types.number_type(integers)}
        self.count = 0

    def type(self, node: Node) -> Type:
        node = resolve(node)
        if node not in self.known:
            if node.parts:
                τ: Type = node.form(*[self.type(part) for part in node.parts])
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
