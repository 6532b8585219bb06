"""Whatever is done to a saved proof, a false claim is never valid."""

import copy
import json
import re
from random import Random

import pytest

import denote
from tests.helpers import ROOT

SAMPLES = [json.loads(line) for line in (ROOT / "tests/cases/proofs_version_1.jsonl").read_text("utf-8").splitlines()]
_ALIKE = [["0", "1", "2"], ["+", "-", "*"], ["=", ">", "<="], ["true", "false"], ["succ", "pred"], list("abfmnxy")]
_CHOICES = [["=", "⊑"], ["name", "value"], ["bottom", "zero"], ["true", "false", "value", "⊥"]]
_DAMAGES = 12

FALSIFYING = [  # A sample, a field of its claim, and a change to that field.
    (0, "right", "2 * x", "x * x"),
    (0, "left", "x + x", "if x = 77 then 0 else x + x"),
    (1, "right", "acc + n", "acc + 1"),
    (1, "left", "then 0", "then 1"),
    (2, "right", "k 1", "k 2"),
    (2, "right", "n * r", "n + r"),
    (3, "relation", "⊑", "="),
    (3, "left", "x * y", "x + y"),
    (4, "left", "f (f x)", "f (f fun n: nat. 0)"),
    (5, "relation", "⊑", "="),
    (5, "left", "f Ω", "f 0"),
    (6, "pred_zero", "zero", "bottom"),
    (7, "right", "24", "25"),
    (8, "left", "f (n + 1)", "if n = 3 then 0 else f (n + 1)"),
    (9, "right", "else b x", "else x"),
    (10, "right", "por b a", "if b then true else a"),
    (11, "left", "y + 2", "y + 1"),
    (12, "right", "else 91", "else 90"),
]


def places(data):
    """Each list or object inside, with each of its keys."""
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        yield from places(data[key])


def slip(text, random):
    """A stretch of the text, and the same with one word changed."""
    options = [(w, alike) for w in re.finditer(r"\w+|[-+*=<>]+", text) for alike in _ALIKE if w[0] in alike]
    if not options:
        return text, f"succ({text})"
    word, alike = random.choice(options)
    before, after = text[max(0, word.start() - 2) : word.start()], text[word.end() : word.end() + 2]
    return before + word[0] + after, before + random.choice(alike) + after


def matched(saved, old, new):
    """Change the terms of the proof as the claim was changed."""
    for holder, key in places([saved["definitions"], saved["tree"]]):
        if key in ("term", "left", "right", "place", "relation") and holder[key]:
            holder[key] = holder[key].replace(old, new)


def is_false(saved):
    """Some context tells the sides apart, as running it shows."""
    options = {key: saved[key] for key in ("strategy", "pred_zero")}
    free = {variable["name"]: variable["type"] for variable in saved["free"]}
    return denote.equiv(saved["left"], saved["right"], preorder=saved["relation"] == "⊑", free=free, **options).witness


def damage(saved, random):
    """Change one thing, mostly so that it still looks like a proof."""
    holder, key = random.choice(
        [p for p in places([saved["definitions"], saved["tree"]]) if p[1] not in ("rule", "by")]
    )
    value, other = holder[key], random.choice([saved, saved, random.choice(SAMPLES)])
    words = [words for words in _CHOICES if value in words]
    if isinstance(holder, list):
        holder[key : key + 1] = random.choice([[], [value, copy.deepcopy(value)]])
    elif random.random() < 0.05:
        holder[key] = random.choice([None, -1, 1.5, True, "", "[-]", [], {}, [[]]])
    elif words:
        holder[key] = random.choice(words[-1])
    elif type(value) is int:
        holder[key] = random.randrange(4)
    elif isinstance(value, str) and random.random() < 0.6:
        holder[key] = value.replace(*slip(value, random), 1)
    else:
        holder[key] = copy.deepcopy(random.choice([h[k] for h, k in places(other["tree"]) if k == key] or [value]))


@pytest.mark.parametrize(("sample", "field", "old", "new"), FALSIFYING)
def test_a_false_claim_is_never_valid(sample, field, old, new):
    false = SAMPLES[sample] | {field: SAMPLES[sample][field].replace(old, new)}
    assert is_false(false)
    random, checked = Random(f"{sample} {new}"), 0
    for attempt in range(_DAMAGES):
        saved = copy.deepcopy(false)
        if attempt % 2:
            matched(saved, old, new)
        for _ in range(attempt // 2 % 4):
            damage(saved, random)
        try:
            answer = denote.verify(saved, steps=20_000)
        except denote.PcfError:
            continue
        assert not answer.valid, json.dumps(saved, ensure_ascii=False)
        checked += 1
    assert checked >= _DAMAGES / 3
