"""verify: checking saved proofs again."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping

from denote.proofs.checker import Invalid, check
from denote.proofs.rules import Claim
from denote.questions.answers import Verification
from denote.questions.settings import Settings
from denote.saving.documents import HOW_TO_SAVE, Datum, documents
from denote.saving.reading import claim_in, proof_in
from operational.errors import PcfError, Source
from operational.limits import MAX_TYPE_SIZE, OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.syntax.files import from_text, read_file
from operational.syntax.terms import Ascribed, Por, find
from operational.typing.rules import Inference
from operational.typing.unification import TooLarge

Saved = str | os.PathLike[str] | Mapping[str, object] | Iterable[Source]
"""JSON text, a file's name, what `json.loads` gives, or the possible readings of some bytes."""

_VERDICTS = {"=": ("equivalent", "below"), "⊑": ("below",)}


def verify(saved: Saved, settings: Settings) -> Iterator[Verification]:
    """One answer for each proof. An answer that holds none is an error, once the others have been checked."""
    unproved = []
    for document in documents(_source(saved)):
        if document.value.get("proof") is not None:
            yield _verified(document["proof"], document.value, settings.budget())
        elif "version" in document.value or "tree" in document.value:
            yield _verified(document, {}, settings.budget())
        else:
            unproved.append(document)
    if unproved:
        others = f", and nor have {len(unproved) - 1:,} more" if len(unproved) > 1 else ""
        hint = _why_none(unproved[0].value)
        raise PcfError(
            f"this {'answer' if hint else 'object'} has no proof{others}", unproved[0].start, hint or HOW_TO_SAVE
        )


def _source(saved: Saved) -> Source:
    if isinstance(saved, Mapping):
        try:
            saved = json.dumps(dict(saved), ensure_ascii=False)
        except (TypeError, ValueError, RecursionError) as error:
            raise PcfError(f"this is no saved proof: {error}", hint=HOW_TO_SAVE) from None
    if isinstance(saved, str) and saved.lstrip("\ufeff \t\r\n")[:1] in ("{", ""):
        return from_text("<text>", saved)
    return next(iter(read_file(os.fspath(saved)) if isinstance(saved, str | os.PathLike) else saved))


def _why_none(answer: Mapping[str, object]) -> str | None:
    if answer.get("verdict") in ("different", "not-below", "unknown"):
        return "only the verdicts equivalent and below have one"
    if answer.get("checked") is False:
        return "its method stands outside the checker"
    return HOW_TO_SAVE if "verdict" in answer else None


def _verified(saved: Datum, answer: Mapping[str, object], budget: Budget) -> Verification:
    claim = claim_in(saved)
    stated = claim, saved["left"].text(), saved["right"].text()
    try:
        proof = proof_in(saved, claim, budget)
        _check_types(claim, budget)
        _check_answer(answer, claim, saved["type"].text())
        check(claim, proof, budget)
    except Invalid as invalid:
        return Verification(*stated, valid=False, why=str(invalid))
    except OUT_OF_BOUNDS as error:
        return Verification(*stated, valid=False, why=bound_hit(error), finished=False)
    return Verification(*stated, valid=True)


@deep
def _check_types(claim: Claim, budget: Budget) -> None:
    """The checker sees the sides without their annotations. It must be a claim that `equiv` could have made."""
    statement = claim.statement
    for name, side in (("left", statement.left), ("right", statement.right)):
        inference = Inference(dict(statement.variables), budget)
        try:
            inference.infer(Ascribed(side, claim.type))
            if find(side, Por):
                claim.conventions.allow_por()
        except PcfError as error:
            raise Invalid(f"the claim's {name} side: {error.message}") from None
        except TooLarge:
            raise Invalid(f"the claim's {name} side: a type has more than {MAX_TYPE_SIZE:,} nodes") from None
        if inference.hole:
            raise Invalid(f"the claim's {name} side has a hole")


def _check_answer(answer: Mapping[str, object], claim: Claim, type: str) -> None:
    """The answer around a proof must not contradict it. Of the denotations, ⊑ does not say whether they are equal."""
    relation = claim.statement.relation
    possible: dict[str, tuple[object, ...]] = {
        "verdict": _VERDICTS[relation],
        "denotations": ("equal", "unknown", *["different"] * (relation == "⊑")),
        "type": (type,),
        **dict.fromkeys(("context", "left", "right", "below"), (None,)),
        **({"differ_at": (None,)} if relation == "=" else {}),
    }
    for key, values in possible.items():
        if key in answer and answer[key] not in values:
            said = json.dumps(answer[key], ensure_ascii=False)[:60]
            raise Invalid(f"the answer has {said} as its {key}, which is not what its proof claims")
