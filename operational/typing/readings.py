"""The readings that only types can decide: `=` on booleans, and Winskel's `if` on a number.

A program is read so only if it is ill-typed as it stands. Then each test, and each pair of sides of `=`, gets an
unknown type. That is never generalised, since each is written once and must be read in one way.
"""

from __future__ import annotations

from dataclasses import replace

from operational.errors import Note, Span, Spelt
from operational.limits import Budget
from operational.syntax.operators import compare_booleans
from operational.syntax.programs import Program
from operational.syntax.terms import Binary, Defined, Definition, If, Ifz, Term
from operational.syntax.types import Type
from operational.typing.principal import within_limits
from operational.typing.rules import IllTyped, Inference
from operational.typing.unification import BOOL, NAT, UNIT, Node, instantiate, resolve, unify


def reread(program: Program, numeric_tests: bool = True) -> Program:
    """The program, read so that it has types. Raises `IllTyped` if no reading gives it any."""
    items = [*program.definitions, *program.terms]
    with within_limits(items[0]) as budget:
        lenient = _Lenient(program, numeric_tests, budget)
        for item in items:
            lenient.hole = None
            lenient.generalisable(item)
        rewriter = _Rewriter(*lenient.choices())
        definitions, terms = [rewriter.term(t) for t in program.definitions], [rewriter.term(t) for t in program.terms]
        scope = replace(program.scope, terms={x: rewriter.named(t) for x, t in program.scope.terms.items()})
    notes = program.notes + _notes(rewriter.numeric)
    return replace(program, scope=scope, definitions=definitions, terms=terms, notes=notes)


def _notes(tests: set[Span]) -> list[Note]:
    if not tests:
        return []
    others = "" if len(tests) == 1 else f", as are {len(tests) - 1} more" if len(tests) > 2 else ", as is 1 more"
    message = f"the test of this if is a number{others}, so it is read as ifz: 0 chooses then"
    return [Note(message, min(tests, key=lambda at: at.start))]


class _Lenient(Inference):
    def __init__(self, program: Program, numeric_tests: bool, budget: Budget) -> None:
        super().__init__(dict[str, Type](program.scope.free), budget, program.scope.integers)
        self.numeric_tests = numeric_tests
        self.own = {t.definition for t in program.definitions if isinstance(t, Defined)}
        self.schemes: dict[Definition, Node] = {}
        self.tests: dict[Span, tuple[Term, Node]] = {}
        self.sides: dict[Span, tuple[Term, Node]] = {}

    def rule(self, term: Term) -> tuple[str, Node]:
        match term:
            case If(at=Spelt(written="&&" | "||" as sign)):
                for _, part in term.parts():
                    self.check(part, BOOL, f"{sign} needs")
                return "If", BOOL
            case If(b, t, u, at=Span() as at) if self.numeric_tests and not isinstance(at, Spelt):
                self.check(b, self.tests.setdefault(at, (b, Node(0)))[1], "if needs")
                self.require_ground(*self.tests[at], BOOL, "if needs")
                return "If", self.check(u, self.infer(t), "the other branch has type")
            case Binary("=" | "!=" as op, t, u, at=Span() as at) if not isinstance(at, Spelt):
                τ = self.check(t, self.sides.setdefault(at, (t, Node(0)))[1], f"{op} needs")
                self.require_ground(t, τ, NAT, f"{op} needs")
                self.check(u, τ, f"the other side of {op} has type")
                return "Op", BOOL
        return super().rule(term)

    def require_ground(self, term: Term, τ: Node, usual: Node, because: str) -> None:
        if resolve(τ).parts or resolve(τ) is UNIT:
            self.require(term, τ, usual, because)

    def abbreviation(self, definition: Definition) -> Node:
        if definition not in self.own:
            try:
                return super().abbreviation(definition)
            except IllTyped:
                self.own.add(definition)
        if definition not in self.schemes:
            outer = self.level, self.bound, self.annotated
            self.level, self.bound, self.annotated = 0, {}, {}
            self.schemes[definition] = self.generalisable(definition.body)
            self.level, self.bound, self.annotated = outer
        return instantiate(self.schemes[definition], 0, self.level, self.budget)

    def choices(self) -> tuple[set[Span], set[Span]]:
        """The tests that are numbers, and the comparisons of booleans. An open test is like the others."""
        found = {resolve(τ) for _, τ in self.tests.values()}
        usual = NAT if NAT in found and BOOL not in found else BOOL
        for sites, default, because in ((self.tests, usual, "if needs"), (self.sides, NAT, "= needs")):
            for term, τ in sites.values():
                self.require_ground(term, τ, default, because)
                if not resolve(τ).ground:
                    unify(τ, default, self.budget)
        numeric = {at for at, (_, τ) in self.tests.items() if resolve(τ) is NAT}
        return numeric, {at for at, (_, τ) in self.sides.items() if resolve(τ) is BOOL}


class _Rewriter:
    def __init__(self, numeric: set[Span], boolean: set[Span]) -> None:
        self.numeric, self.boolean = numeric, boolean
        self.definitions: dict[Definition, Definition] = {}

    def named(self, term: Term) -> Term:
        """What a name of the scope now stands for. Definitions that the program does not reach are left alone."""
        return term if isinstance(term, Defined) and term.definition not in self.definitions else self.term(term)

    def term(self, term: Term) -> Term:
        if isinstance(term, Defined):
            old = term.definition
            if old not in self.definitions:
                body = self.term(old.body)
                self.definitions[old] = old if body is old.body else Definition(old.name, body)
            return term if self.definitions[old] is old else Defined(self.definitions[old], at=term.at)
        parts = [(names, self.term(part)) for names, part in term.parts()]
        if any(new is not old for (_, new), (_, old) in zip(parts, term.parts(), strict=True)):
            term = term.rebuild(parts)
        match term:
            case If(b, t, u, at=at) if at in self.numeric and not isinstance(at, Spelt):
                return Ifz(b, t, None, u, at=at)
            case Binary(op, t, u, at=Span() as at) if at in self.boolean and op in ("=", "!="):
                return compare_booleans(op, t, u, at)
        return term
