"""Calls with known answers, from `cases/`. A separating context is replayed, a defining term is tried, and a proof is
verified. A `stretch` case may stay unknown."""

import json
import tomllib

import pytest

import denote
from tests.helpers import ROOT, TEXTBOOK, answers, command, outcome

FOLDER = ROOT / "tests" / "cases"
CASES = [
    pytest.param(case, id=f"{path.stem}: {case['name']}", marks=[pytest.mark.slow] * case.get("slow", False))
    for path in sorted(FOLDER.glob("*.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
]
PAIRS = [
    pytest.param(line.lstrip("!"), marks=[pytest.mark.slow] * (line[0] == "!"))
    for line in (FOLDER / "more_pairs.txt").read_text(encoding="utf-8").splitlines()
    if line[0] != "#"
]
EXIT = {"different": 1, "not-below": 1, "unknown": 3}


def expect(answer, wanted):
    allowed = (
        ["bottom", "unknown"] if wanted == "undefined" else [wanted if isinstance(wanted, str) else json.dumps(wanted)]
    )
    assert outcome(answer) in allowed


def expect_table(answer, wanted):
    rows = {" ".join("⊥" if a is None else json.dumps(a) for a in row["args"]): row for row in answer.get("table", [])}
    for arguments, cell in wanted.items():
        expect(rows[arguments], cell)


def observe(call, program):
    flags = ("--load", "--strategy", "--pred-zero", "--numbers")
    options = [word for i, flag in enumerate(call) if flag in flags for word in call[i : i + 2]]
    return outcome(answers("run", *options, program)[-1])


def replay(call, answer):
    assert answer["context"].count("[-]") == 1
    left, right = (observe(call, answer["context"].replace("[-]", f"({term})")) for term in call[-2:])
    assert left != right
    assert not {left, right} & {"unknown", "function"}
    assert (left, right) == (outcome(answer["left"]), outcome(answer["right"]))


def try_term(call, term):
    for equation in (word for word in call[2:] if " = " in word or " ≠ " in word):
        applied, sign, result = equation.partition(" ≠ " if " ≠ " in equation else " = ")
        assert (observe(call, f"let f = ({term}) in {applied}") == result.replace("⊥", "bottom")) == (sign == " = ")


def expect_text(case):
    text = command(case["call"][0], "--timeout", "100", *case["call"][1:]).out
    assert [word for word in case.get("shows", []) if word.lower() not in text.lower()] == []
    assert "…" not in text and text.count("\n") <= case["lines"]


def expect_fields(answer, case):
    want, counts, nulls = case.get("want", {}), case.get("count", {}), case.get("null", [])
    assert {field: answer[field] for field in want} == want
    assert {field: len(answer[field] or []) for field in counts} == counts
    assert [field for field in nulls if answer[field] is not None] == []
    if "outcome" in case:
        expect(answer, case["outcome"])
    expect_table(answer, case.get("table", {}))
    for iterate, table in zip(answer["iterates"], case["iterates"], strict=True) if "iterates" in case else ():
        expect_table(iterate, table)


@pytest.mark.parametrize("case", CASES)
def test_case(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    monkeypatch.delenv("COLUMNS", raising=False)
    call, seconds = case["call"], "0.4" if case.get("stretch") else "100"
    done = command(call[0], "--json", "--timeout", seconds, *call[1:])  # A case may set a shorter one.
    last = done.out.splitlines()[-1] if done.out else "{}"
    answer = json.loads(last, parse_int=lambda digits: int(digits[-1000:]))
    if case.get("stretch") and "unknown" in (answer.get("verdict"), answer.get("status")):
        return
    assert done.status == case.get("exit", EXIT.get(case.get("want", {}).get("verdict"), 0)), done.err
    for word in case.get("mentions", []):
        assert word.lower() in (done.out + done.err).lower()
    assert case.get("note", bool(done.err)) == bool(done.err), done.err
    if done.status == 2:
        assert done.err and not done.out
        return
    expect_fields(answer, case)
    if answer.get("context"):
        replay(call, answer)
    if call[0] == "definable" and answer["definable"] and "--all" not in call:
        try_term(call, answer["term"])
    if answer.get("proof"):
        assert denote.verify(answer).valid
    if "lines" in case:
        expect_text(case)


@pytest.mark.parametrize("line", PAIRS, ids=range(len(PAIRS)))
def test_pair(line):
    heading, left, right = line.split(" | ")
    verdict, *options = heading.lstrip("?").split()
    hard = heading[0] == "?"
    call = ["equiv", "--load", TEXTBOOK, "--timeout", "0.4" if hard else "40", *options, left, right]
    (answer,) = answers(*call)
    assert answer["verdict"] in ([verdict, "unknown"] if hard else [verdict])
    if answer["context"]:
        replay(call, answer)
