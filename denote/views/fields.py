"""Answers as the fields of their JSON objects."""

from __future__ import annotations

from typing import TYPE_CHECKING

from denote.questions.answers import (
    About,
    Chain,
    Classification,
    Denotation,
    Equivalence,
    Evaluation,
    Formula,
    Graph,
    Report,
    Table,
    Trace,
    Typed,
    UsersLemma,
    Verification,
)
from denote.questions.subjects import Subject
from denote.views.look import Look
from denote.views.outcome_fields import Fields, outcome, present, rows
from operational.syntax.substitution import subterm_at
from operational.syntax.terms import Term

if TYPE_CHECKING:
    from denote.equivalence.pairs import Observation
    from operational.derivations import Derivation
    from operational.evaluation.small_step import Step


def fields(answer: object, look: Look) -> Fields:
    if isinstance(answer, About):
        return {"term": answer.subject.show()} | _about(answer, answer.subject)
    if isinstance(answer, Table):
        return {"table": rows(answer)}
    if isinstance(answer, Report):
        return {
            "terms": answer.terms,
            "laws": [law._asdict() for law in answer.laws],
            "violations": [found._asdict() | {"term": str(found.term)} for found in answer.violations],
            "mix": answer.mix,
        } | present(seed=answer.seed)
    if isinstance(answer, Equivalence):
        return _equivalence(answer, look)
    if isinstance(answer, Verification):
        return _verification(answer)
    if isinstance(answer, Classification):
        classes = [list(map(str, members)) for members in answer.classes]
        return {"classes": classes, "below": answer.below, "undecided": answer.undecided}
    from denote.views.domain_fields import domain_fields  # Only here, to keep start-up short.

    return domain_fields(answer, look)


def _about(answer: About, subject: Subject) -> Fields:
    match answer:
        case Denotation():
            return {"type": str(answer.type)} | _denotation(answer) | _formula(answer.formula)
        case Chain():
            iterates = [_denotation(d) | present(term=d.program and str(d.program)) for d in answer.iterates]
            found = {"type": str(answer.type), "iterates": iterates, "stationary": answer.stationary}
            return found | _formula(answer.formula)
        case Typed():
            typing = subject.typing
            hole = {"type": str(typing.hole), "binds": {x: str(τ) for x, τ in typing.captured.items()}}
            return present(type=str(answer.type), hole=typing.hole and hole, tree=_tree(subject, answer.tree))
        case Evaluation():
            return _ending(answer) | present(tree=_tree(subject, answer.tree))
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
            } | present(why=answer.graph.why)
    raise TypeError(f"{type(answer).__name__} has no JSON form")


def _equivalence(answer: Equivalence, look: Look) -> Fields:
    def observation(seen: Observation | None) -> Fields | None:
        context = seen and answer.subjects[0].show(seen.context)
        return seen and {"context": context, "left": outcome(seen.left), "right": outcome(seen.right)}

    def lemma(own: UsersLemma) -> Fields:
        left, right = map(answer.subjects[0].show, (own.left, own.right))
        stated = {"left": left, "relation": own.relation, "right": right, "status": own.status}
        return stated | present(counterexample=observation(own.counterexample))

    verdicts = {name: getattr(answer, name) for name in ("verdict", "denotations", "method", "steps")}
    return (
        verdicts
        | (observation(answer.witness) or dict.fromkeys(("context", "left", "right")))
        | {"type": str(answer.type)}
        | present(
            checked=None if answer.exit_status else answer.checked,
            lemmas=[lemma(own) for own in answer.lemmas] or None,
            below=answer.below,
            differ_at=observation(answer.parallel_witness),
            suspicious=observation(answer.suspicious),
            tried=list(map(observation, answer.tried)) if look.full else None,
            proof=answer.proof if answer.subjects[0].settings.explain else None,
        )
    )


def _verification(answer: Verification) -> Fields:
    from denote.saving.writing import setting

    claim = {name: getattr(answer, name) for name in ("valid", "left", "relation", "right")}
    return claim | setting(answer.claim) | {"finished": answer.finished} | present(why=answer.why)


def _denotation(answer: Denotation) -> Fields:
    if answer.table is None:
        return outcome(answer.outcome, (_denotation(f) | _formula(f.formula) for f in answer.functions))
    return outcome(answer.outcome) | {"table": rows(answer.table)}


def _formula(found: Formula | None) -> Fields:
    shown = ("parameters", "expression", "proved", "evidence")
    return {"formula": {name: getattr(found, name) for name in shown}} if found else {}


def _ending(answer: Evaluation | Trace) -> Fields:
    show = answer.subject.show
    return outcome(answer.outcome) | present(
        result=answer.result and show(answer.result),
        stuck=answer.stuck and show(answer.stuck),
        cycle=[show(term) for term in answer.cycle] or None,
    )


def _step(subject: Subject, step: Step) -> Fields:
    first, *others = [
        {"rule": redex.rule, "position": redex.position, "redex": subject.show(subterm_at(step.before, redex.position))}
        | present(renamed=dict(redex.renamed) or None)
        for redex in step.redexes
    ]
    return first | present(also=others or None) | {"term": subject.show(step.after)}


def _tree(subject: Subject, tree: Derivation | None) -> Fields | None:
    path: list[Fields] = []
    for depth, node in tree.walk() if tree else ():
        entry: Fields = {"rule": node.rule or None, "term": subject.show(node.term)}
        if isinstance(node.result, Term):
            entry["value"] = subject.show(node.result)
        elif node.result:
            entry |= {"type": str(node.result), "context": {x: str(τ) for x, τ in node.context}}
        path[depth:] = [entry | present(note=node.note) | {"premises": []}]
        if depth:
            path[depth - 1]["premises"].append(path[depth])
    return path[0] if path else None
