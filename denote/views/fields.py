"""Answers as the fields of their JSON objects."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from denote.questions.answers import (
    About,
    Chain,
    Classification,
    Definable,
    Denotation,
    DomainListing,
    Equivalence,
    Evaluation,
    Formula,
    Graph,
    Report,
    Table,
    Trace,
    Typed,
)
from denote.questions.subjects import Subject
from denote.views.look import Look
from operational.outcomes import Outcome
from operational.syntax.substitution import subterm_at
from operational.syntax.terms import Term

if TYPE_CHECKING:
    from denote.equivalence.pairs import Observation
    from operational.derivations import Derivation
    from operational.evaluation.small_step import Step

Fields = dict[str, Any]


def fields(answer: object, look: Look) -> Fields:
    if isinstance(answer, About):
        return {"term": answer.subject.show()} | _about(answer, answer.subject)
    if isinstance(answer, Table):
        return {"table": _table(answer)}
    if isinstance(answer, Report):
        return {
            "terms": answer.terms,
            "laws": [law._asdict() for law in answer.laws],
            "violations": [found._asdict() | {"term": str(found.term)} for found in answer.violations],
            "mix": answer.mix,
        } | _present(seed=answer.seed)
    if isinstance(answer, Equivalence):
        return _equivalence(answer, look)
    if isinstance(answer, Classification):
        classes = [list(map(str, members)) for members in answer.classes]
        return {"classes": classes, "below": answer.below, "undecided": answer.undecided}
    if isinstance(answer, DomainListing):
        return _domain(answer, look)
    if isinstance(answer, Definable):
        kinds = {name: getattr(answer, name) for name in ("monotone", "stable", "definable")}
        return {"type": str(answer.type)} | kinds | _present(term=answer.term and str(answer.term), why=answer.why)
    raise TypeError(f"{type(answer).__name__} has no JSON form")


def _about(answer: About, subject: Subject) -> Fields:
    match answer:
        case Denotation():
            return {"type": str(answer.type)} | _denotation(answer) | _formula(answer.formula)
        case Chain():
            iterates = [_denotation(iterate) for iterate in answer.iterates]
            found = {"type": str(answer.type), "iterates": iterates, "stationary": answer.stationary}
            return found | _formula(answer.formula)
        case Typed():
            typing = subject.typing
            hole = {"type": str(typing.hole), "binds": {x: str(τ) for x, τ in typing.captured.items()}}
            return _present(type=str(answer.type), hole=typing.hole and hole, tree=_tree(subject, answer.tree))
        case Evaluation():
            return _ending(answer) | _present(tree=_tree(subject, answer.tree))
        case Trace():
            return _ending(answer) | {"steps": answer.steps, "trace": [_step(subject, s) for s in answer.trace]}
        case Graph():
            return {
                "nodes": answer.nodes,
                "edges": answer.edges,
                "normal_forms": [subject.show(term) for term in answer.normal_forms],
                "complete": answer.complete,
                "terms": [subject.show(term) for term in answer.graph.terms],
                "steps": [edge._asdict() for edge in answer.graph.edges],
                "cycles": answer.graph.cycles(),
            } | _present(why=answer.graph.why)
    raise TypeError(f"{type(answer).__name__} has no JSON form")


def _equivalence(answer: Equivalence, look: Look) -> Fields:
    def observation(seen: Observation | None) -> Fields | None:
        context = seen and answer.subjects[0].show(seen.context)
        return seen and {"context": context, "left": outcome(seen.left), "right": outcome(seen.right)}

    verdicts = {name: getattr(answer, name) for name in ("verdict", "denotations", "method", "steps")}
    return (
        verdicts
        | (observation(answer.witness) or dict.fromkeys(("context", "left", "right")))
        | {"type": str(answer.type)}
        | _present(
            below=answer.below,
            differ_at=observation(answer.parallel_witness),
            suspicious=observation(answer.suspicious),
            tried=list(map(observation, answer.tried)) if look.full else None,
        )
    )


def _domain(answer: DomainListing, look: Look) -> Fields:
    counts = {name: getattr(answer, name) for name in ("size", "edges", "definable", "stable")}
    part = None if answer.upto is None else {"upto": answer.upto, "size": answer.listed}
    elements = [
        e._asdict() | {"table": _table(e.table), "term": e.term and str(e.term), "covered_by": list(e.covered_by)}
        for e in answer.elements(look.full)
    ]
    return {"type": str(answer.type)} | counts | _present(part=part, why=answer.why) | {"elements": elements}


def outcome(found: Outcome) -> Fields:
    return _present(status=found.status, value=found.value, why=found.why, depth=found.depth)


def _present(**candidates: Any) -> Fields:
    return {name: value for name, value in candidates.items() if value is not None}


def _denotation(answer: Denotation) -> Fields:
    if answer.table is None:
        return outcome(answer.outcome)
    return outcome(answer.outcome) | {"table": _table(answer.table)}


def _table(table: Table) -> list[Fields]:
    return [{"args": list(row.args)} | outcome(row.outcome) for row in table]


def _formula(found: Formula | None) -> Fields:
    shown = ("parameters", "expression", "proved", "evidence")
    return {"formula": {name: getattr(found, name) for name in shown}} if found else {}


def _ending(answer: Evaluation | Trace) -> Fields:
    show = answer.subject.show
    return outcome(answer.outcome) | _present(
        result=answer.result and show(answer.result),
        stuck=answer.stuck and show(answer.stuck),
        cycle=[show(term) for term in answer.cycle] or None,
    )


def _step(subject: Subject, step: Step) -> Fields:
    first, *others = [
        {"rule": redex.rule, "position": redex.position, "redex": subject.show(subterm_at(step.before, redex.position))}
        | _present(renamed=dict(redex.renamed) or None)
        for redex in step.redexes
    ]
    return first | _present(also=others or None) | {"term": subject.show(step.after)}


def _tree(subject: Subject, tree: Derivation | None) -> Fields | None:
    path: list[Fields] = []
    for depth, node in tree.walk() if tree else ():
        entry: Fields = {"rule": node.rule or None, "term": subject.show(node.term)}
        if isinstance(node.result, Term):
            entry["value"] = subject.show(node.result)
        elif node.result:
            entry |= {"type": str(node.result), "context": {x: str(τ) for x, τ in node.context}}
        path[depth:] = [entry | _present(note=node.note) | {"premises": []}]
        if depth:
            path[depth - 1]["premises"].append(path[depth])
    return path[0] if path else None
