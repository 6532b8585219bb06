"""Every result that an example file states."""

import re
import runpy
import shlex

import pytest

import denote
from tests.helpers import ROOT, answers, outcome

FILES = sorted((ROOT / "examples").glob("*.pcf"))
COMMANDS = [
    (path, i, line)
    for path in FILES
    for i, line in enumerate(re.findall(r"^#   denote (.*)$", path.read_text(encoding="utf-8"), re.MULTILINE))
]


@pytest.mark.parametrize(("path", "index", "line"), COMMANDS, ids=[line[:70] for *_, line in COMMANDS])
def test_stated_results(path, index, line, monkeypatch):
    monkeypatch.chdir(ROOT)
    command, _, verdict = line.partition("=>")
    found = answers(*shlex.split(command), "--timeout", "100")
    if verdict:
        assert found[0]["verdict"] == verdict.strip()
        return
    stated = [text.split(" | ") for text in re.findall(r"#=> (.*)", path.read_text(encoding="utf-8"))]
    for answer, choices in zip(found, stated, strict=True):
        expected = choices[index % len(choices)]
        if expected == "⊥":
            assert answer["status"] == "bottom", answer["term"]
        else:
            result = answer.get("result") or outcome(answer)
            assert denote.parse(result) == denote.parse(expected), answer["term"]


def test_every_file_states_something():
    assert {path for path, *_ in COMMANDS} == set(FILES)


@pytest.mark.slow
def test_the_mistake_in_the_users_evaluator_is_caught_and_its_repair_passes():
    evaluator = runpy.run_path(str(ROOT / "examples" / "own_semantics.py"))["evaluator"]
    laws = ["soundness", "adequacy"]
    broken = denote.check(random=150, laws=laws[:1], evaluator=evaluator)
    assert broken.violations[0].term.size <= 15
    mended = denote.check(random=100, laws=laws, evaluator=lambda term: evaluator(term, static=True))
    assert mended.violations == []
    assert mended.laws[0].holds > 75
