"""The public functions. `options` are the command-line options, as keywords: `pred_zero="zero"`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, cast, overload

from denote.questions.answers import (
    About,
    Chain,
    Classification,
    Denotation,
    Equivalence,
    Evaluation,
    Graph,
    Report,
    Trace,
    Typed,
    Verification,
)
from denote.questions.per_term import ask
from denote.questions.settings import DEFAULT_DEPTH, FileName, Settings
from denote.questions.subjects import (
    ProgramLike,
    loaded_scope,
    on_its_numbers,
    on_these_numbers,
    with_booleans_compared,
)
from denote.views import formats
from denote.views.look import Look
from operational.errors import PcfError as PcfError
from operational.syntax import substitution
from operational.syntax.programs import read_open
from operational.syntax.terms import Por, Term, find
from operational.syntax.types import Type

if TYPE_CHECKING:
    from denote.questions.domain_answers import Bounds, Definable, DomainListing, FixedPoints
    from denote.questions.domain_subjects import DomainLike
    from denote.questions.verifying import Saved


def parse(text: str, *, load: list[FileName] | FileName = "", numbers: str | None = None) -> Term:
    """The last term of a program. It may have free variables, or a hole.

    >>> parse("λx. suc x") == parse("fun y -> succ(y)")
    True
    """
    return on_its_numbers(lambda settings: _read(text, settings), Settings(load=load or (), numbers=numbers))


def substitute(term: Term | str, /, **terms: Term | str) -> Term:
    """`term` with each named variable replaced, without capture.

    >>> substitute("fun y. x y", x="y")
    fun y'. y y'
    """
    return substitution.substitute(_term(term), {x: _term(u) for x, u in terms.items()})


def fill(context: Term | str, term: Term | str) -> Term:
    """C[t]. The context's binders capture.

    >>> fill("fun y. [-]", "y")
    fun y. y
    """
    return substitution.fill(_term(context), _term(term))


def interpret(
    term: Term | str,
    *,
    depth: int = DEFAULT_DEPTH,
    strategy: str = "name",
    pred_zero: str = "bottom",
    numbers: str | None = None,
) -> Callable[[Any], Any]:
    """⟦term⟧ at `depth`: a function from environments to values. For a context, a function on those.

    >>> interpret("x + 1")({"x": 41})
    42
    >>> interpret("let x = 2 in [-]")(interpret("x * x"))({})
    4
    """
    from denote.semantics.embedding import embed

    given = Settings(depth=depth, strategy=strategy, pred_zero=pred_zero, numbers=numbers)
    settings, term = on_its_numbers(lambda settings: (settings, _read(term, settings)), given)
    settings.require("interpret")
    if por := find(term, Por):
        settings.conventions.allow_por(por.at)
    return embed(term, settings.conventions, depth)


def run(program: ProgramLike, **options: Any) -> Denotation:
    """What the program's last term denotes.

    >>> run("(fix f fun n -> ifz n then 0 else 2 + f (n - 1)) 3").outcome.depth
    4
    """
    return cast(Denotation, _last("run", program, options))


def chain(program: ProgramLike, **options: Any) -> Chain:
    """The approximants of the last term, from depth 0 to `depth`."""
    return cast(Chain, _last("chain", program, options))


def type_of(program: ProgramLike, **options: Any) -> Typed:
    """The principal type of the last term."""
    return cast(Typed, _last("type", program, options))


def evaluate(program: ProgramLike, **options: Any) -> Evaluation:
    """The big-step result of the last term."""
    return cast(Evaluation, _last("eval", program, options))


def trace(program: ProgramLike, **options: Any) -> Trace:
    """The small steps of the last term."""
    return cast(Trace, _last("trace", program, options))


def derive(program: ProgramLike, *, typing: bool = False, **options: Any) -> Evaluation | Typed:
    """The big-step derivation of the last term, or its typing derivation, as the answer's `tree`."""
    return cast(Evaluation | Typed, _last("derive --typing" if typing else "derive", program, options))


def graph(program: ProgramLike, **options: Any) -> Graph:
    """Every reduction of the last term."""
    return cast(Graph, _last("graph", program, options))


def check(
    *programs: ProgramLike,
    random: int | None = None,
    seed: int = 0,
    size: int | None = None,
    laws: Sequence[str] = (),
    aim: str = "any",
    jobs: int = 1,
    evaluator: Callable[[Term], Any] | None = None,
    denotation: Callable[..., Any] | None = None,
    **options: Any,
) -> Report:
    """The laws on programs, on `random` generated terms, and on every term of up to `size` nodes.

    An `evaluator` or a `denotation` function of your own takes the place of ours.

    >>> check("(fun x. x + 1) 2").violations
    []
    """
    from denote.questions import checking

    return checking.check(programs, Settings(**options), random, seed, size, laws, aim, jobs, evaluator, denotation)


@overload
def domain(type: DomainLike, *, bounds: None = None, **options: Any) -> DomainListing: ...
@overload
def domain(type: DomainLike, *, bounds: str | Sequence[str], **options: Any) -> Bounds: ...
def domain(type: DomainLike, *, bounds: str | Sequence[str] | None = None, **options: Any) -> DomainListing | Bounds:
    """The domain of a type, or one as a course writes it. Given `bounds`, the bounds of those elements in it.

    >>> domain("bool -> bool").size, domain("𝔹⊥ ⊗ 𝔹⊥").size
    (11, 5)
    >>> domain("{a < b < d, a < c < d}", bounds="b, c").lub
    'd'
    """
    if bounds is not None:
        from denote.questions.bounds import bounds_in

        return bounds_in(type, bounds, Settings(**options))
    from denote.questions import finite

    return finite.domain(type, Settings(**options))


def fixpoints(function: ProgramLike, *, on: DomainLike | None = None, **options: Any) -> FixedPoints:
    """The fixed points of a term of a finite type T -> T, of the functional of a fix, or of a table `on` a domain.

    >>> fixpoints("fun x. if x then true else Ω").fixed
    ['⊥', 'true']
    >>> fixpoints("a ↦ b, b ↦ c, c ↦ c", on="{a < b < c}").chain
    ['a', 'b', 'c']
    """
    from denote.questions.fixed_points import fixed_points

    return next(fixed_points(function, on, Settings(**options), last_only=True))


def definable(type: Type | str, *equations: str, all: bool = False, **options: Any) -> Definable:
    """Whether some term f of the type meets the equations. With `all`, its `elements()` are the functions that do.

    >>> definable("bool -> nat", "f true = 1", "f false = 0").term
    fun x: bool. if x then 1 else 0
    """
    from denote.questions import defining

    return defining.definable(type, equations, Settings(**options), all)


def equiv(
    left: ProgramLike,
    right: ProgramLike,
    *,
    preorder: bool = False,
    seed: int = 0,
    contexts: Sequence[Term | str] = (),
    lemmas: Sequence[str] = (),
    **options: Any,
) -> Equivalence:
    """Whether two terms are contextually equivalent. Your own `contexts` are tried first, and your `lemmas`, each
    "LEFT = RIGHT" or "LEFT ⊑ RIGHT", are proved and then used.

    >>> equiv("fun x: nat. 0", "fun x. x * 0").context
    [-] Ω
    """
    from denote.questions import comparing

    return comparing.equiv(left, right, Settings(**options), preorder, seed, contexts, lemmas)


def verify(saved: Saved, *, timeout: float = Settings.timeout, steps: int | None = None) -> Verification:
    """Whether saved proofs hold: those in a file, in JSON text or in a dictionary. Of several, the answer is about the
    first that is not valid, or else the last.

    >>> proof = equiv("fun x. x + x", "fun x. 2 * x").proof
    >>> verify(proof).valid, verify(proof | {"right": "fun x. x * x"}).valid
    (True, False)
    """
    from denote.questions import verifying

    found = list(verifying.verify(saved, Settings(timeout=timeout, steps=steps)))
    return next((answer for answer in found if not answer.valid), found[-1])


def classify(terms: Sequence[ProgramLike], **options: Any) -> Classification:
    """Terms of one type, sorted into classes of equivalent ones, with the order between the classes.

    >>> sorted_terms = classify(["fun x. x + 0", "fun x. succ(pred(x))", "fun x: nat. x"])
    >>> [len(members) for members in sorted_terms.classes], sorted_terms.below
    ([2, 1], [(1, 0)])
    """
    from denote.questions import comparing

    return comparing.classify(terms, Settings(**options))


def each(command: str, program: ProgramLike, **options: Any) -> Iterator[About]:
    """The answers of a command, such as "run" or "trace", for every term of a program.

    >>> [answer.value for answer in each("eval", "1 + 1; 2 + 2")]
    [2, 4]
    """
    return ask(command, program, Settings(**options))


def render(
    answer: object,
    format: str = "text",
    *,
    width: int = 100,
    ascii: bool = False,
    full: bool = False,
    standalone: bool = False,
) -> str:
    """An answer, a term or a type as "text", "json", "latex", "dot", "svg" or "html"."""
    return formats.render([answer], format, Look(width, False, ascii, full), standalone)


def _last(command: str, program: ProgramLike, options: dict[str, Any]) -> About:
    return next(ask(command, program, Settings(**options), last_only=True))


def _read(term: Term | str, settings: Settings) -> Term:
    if isinstance(term, Term):
        return on_these_numbers(term, settings)
    return with_booleans_compared(read_open(term, loaded_scope(settings))).answered[-1]


def _term(term: Term | str) -> Term:
    return parse(term) if isinstance(term, str) else term
