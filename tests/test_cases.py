"""Calls with known answers, from `cases/`. A separating context is replayed, and a defining term is tried."""

import json
import tomllib

import pytest

from tests.helpers import ROOT, TEXTBOOK, answers, command

FOLDER = ROOT / "tests" / "cases"
CASES = [
    pytest.param(case, id=f"{path.stem}: {case['name']}")
    for path in sorted(FOLDER.glob("*.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
]
PAIRS = [line for line in (FOLDER / "more_pairs.txt").read_text(encoding="utf-8").splitlines() if line[0] != "#"]
EXIT = {"different": 1, "not-below": 1, "unknown": 3}


def outcome(answer):
    return json.dumps(answer["value"]) if answer["status"] == "defined" else answer["status"]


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
    flags = ("--load", "--strategy", "--pred-zero")
    options = [word for i, flag in enumerate(call) if flag in flags for word in call[i : i + 2]]
    return outcome(answers("run", *options, program)[-1])


def replay(call, answer):
    assert answer["context"].count("[-]") == 1
    left, right = (observe(call, answer["context"].replace("[-]", f"({term})")) for term in call[-2:])
    assert left != right
    assert not {left, right} & {"unknown", "function"}
    assert (left, right) == (outcome(answer["left"]), outcome(answer["right"]))


@pytest.mark.parametrize("case", CASES)
def test_case(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    call, want = case["call"], case.get("want", {})
    done = command(call[0], "--json", "--timeout", "100", *call[1:])  # A case may set a shorter one.
    assert done.status == case.get("exit", EXIT.get(want.get("verdict"), 0)), done.err
    for word in case.get("mentions", []):
        assert word.lower() in (done.out + done.err).lower()
    assert case.get("note", bool(done.err)) == bool(done.err), done.err
    if done.status == 2:
        assert done.err and not done.out
        return
    answer = json.loads(done.out.splitlines()[-1], parse_int=lambda digits: int(digits[-1000:]))
    assert {field: answer[field] for field in want} == want
    if "outcome" in case:
        expect(answer, case["outcome"])
    expect_table(answer, case.get("table", {}))
    for iterate, table in zip(answer.get("iterates", []), case.get("iterates", []), strict=True):
        expect_table(iterate, table)
    if answer.get("context"):
        replay(call, answer)
    if call[0] == "definable" and answer["definable"]:
        for equation in call[2:]:
            applied, result = equation.split(" = ")
            assert observe(call, f"let f = ({answer['term']}) in {applied}") == result.replace("⊥", "bottom")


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
