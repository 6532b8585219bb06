"""All the laws, by name."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence

from denote.harness import meaning_laws, proof_laws, rule_laws, staging_law, working_laws
from denote.harness.trials import Broken, Finding, Result, Trial
from denote.provers.accepting import RejectedProof
from operational.errors import PcfError, nearest
from operational.limits import OUT_OF_BOUNDS, bound_hit
from operational.typing.principal import TypesTooLarge

LAWS: dict[str, Callable[[Trial], Finding]] = {
    "soundness": meaning_laws.soundness,
    "adequacy": meaning_laws.adequacy,
    "compositionality": meaning_laws.compositionality,
    "substitution": meaning_laws.substitution,
    "unrolling": meaning_laws.unrolling,
    "ascent": meaning_laws.ascent,
    "monotonicity": meaning_laws.monotonicity,
    "staging": staging_law.staging,
    "typing": rule_laws.typing,
    "typed-substitution": rule_laws.typed_substitution,
    "progress": rule_laws.progress,
    "preservation": rule_laws.preservation,
    "determinism": rule_laws.determinism,
    "big-and-small": rule_laws.big_and_small,
    "confluence": rule_laws.confluence,
    "need": rule_laws.need,
    "totality": rule_laws.totality,
    "value-and-name": rule_laws.value_and_name,
    "printing": rule_laws.printing,
    "proved-bottom": proof_laws.proved_bottom,
    "proved-formulas": proof_laws.proved_formulas,
    "calculation": working_laws.calculation,
    "iterates": working_laws.iterates,
}


def chosen(names: Sequence[str]) -> tuple[str, ...]:
    for name in names:
        if name not in LAWS:
            hint = nearest(name, list(LAWS)) or f"the laws are: {', '.join(LAWS)}"
            raise PcfError(f"there is no law {name}", hint=hint)
    return tuple(law for law in LAWS if law in names or not names)


def statement(name: str) -> str:
    return LAWS[name].__doc__ or ""


def judge(name: str, trial: Trial) -> Finding:
    """A bound that runs out decides nothing. Any other exception is a finding, and so is a proof that is rejected."""
    try:
        trial.clock.spend(0)
        with warnings.catch_warnings(action="error", category=RejectedProof):
            return LAWS[name](trial)
    except RejectedProof as rejection:
        return Broken("a search has proposed a proof", str(rejection))
    except (*OUT_OF_BOUNDS, TypesTooLarge) as error:
        bound_hit(error)
        return Result.INCONCLUSIVE
    except Exception as error:
        return Broken("an answer was due", f"{type(error).__name__} was raised: {error}", raised=True)
