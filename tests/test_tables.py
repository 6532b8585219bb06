"""Which arguments a table shows, how it is laid out, and how its cells share the work."""

import re

import pytest

import denote
from denote import render
from denote.questions import rounds
from denote.views.grids import chain_grid, table_grid
from operational.errors import width
from operational.outcomes import Outcome
from tests.helpers import TEXTBOOK, answers

SEARCH = "fix m p. if p 0 then 0 else 1 + m (fun n. p (n + 1))"


def added(text, **options):
    table = denote.run(text, load=TEXTBOOK, **options).table
    return [[n for n in axis.arguments if type(n) is int and n > 5] for axis in (table.wider or table).axes]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("fact", [[]]),
        ("fun n. 40 - n", [[39, 40, 41]]),
        ("let limit = 30; fun n. n < limit", [[28, 29, 30, 31, 32]]),
        ("fun n. ifz n / 4 - 3 then 0 else 1", [[14, 15, 16, 17, 18]]),
        ("fun x y. if y * y > 200 then x else 0", [[], [13, 14, 15, 16, 17]]),
        ("fun x y. x + y = 50", [[49, 50, 51], [49, 50, 51]]),
        ("fun (f: nat -> nat) b. if b then f 70 else 0", [[], []]),
        ("fun n. fact n + 100", [[]]),
    ],
)
def test_a_table_also_shows_the_arguments_around_constants(text, expected):
    assert added(text) == expected


def test_the_added_arguments_are_in_every_view_but_json():
    answer = denote.chain("m91", load=TEXTBOOK, depth=3)
    grid = chain_grid(answer)
    assert [row[1 + grid.columns.index("99")] for row in grid.rows] == ["⊥", "⊥", "⊥", "91"]
    vars(answer)["formula"] = None
    assert all(re.search(r"\b92\b", render(answer, format)) for format in ("text", "latex", "html", "dot"))
    assert len(answer.iterates[3].table) == len(answers("run", "fun n. n > 100")[0]["table"]) == 7
    assert added("m91", upto=5) == [[]]


@pytest.mark.parametrize("columns", [24, 30, 45, 80])
def test_a_narrow_table_stays_aligned_and_loses_nothing(columns):
    for table in (denote.run(text, load=TEXTBOOK).table for text in (SEARCH, "twice", "fun n. fact (9 * n)")):
        text = render(table, width=columns)
        for block in text.split("\n\n"):
            rows = [line for line in block.splitlines() if re.search("[│┼]", line)]
            assert len({re.search("[│┼]", line).start() for line in rows}) == 1 and max(map(width, rows)) <= columns
        assert all(cell in " ".join(text.split()) for row in table_grid(table).rows for cell in row)


def test_a_heading_is_not_cut():
    text = "fun first. fun second. if first < second then second - first else first - second + 1"
    shown = render(denote.run(text, upto=0), width=200)
    assert shown.startswith(f"⟦{text}⟧") and "…" not in shown


@pytest.fixture
def spent(monkeypatch):
    """Gives the unknown cells of a table whose cells need the stated steps, and the steps taken. No time passes."""
    monkeypatch.setattr("operational.limits.monotonic", lambda: 0.0)

    def table(needs, **options):
        taken = []

        def observe(term, conventions, depth, budget, *_):
            x, y = (getattr(argument, "value", 0) for argument in (term.function.argument, term.argument))
            try:
                for _ in range(int(needs(x, y)) // 1000 * bool(depth)):
                    budget.spend(1000)
            finally:
                taken.append(budget.steps)
            return Outcome("defined", 0) if depth else Outcome("unknown", cut_off=True)

        monkeypatch.setattr(rounds, "observe", observe)
        return [row.args for row in denote.run("fun x y. x + y", **options).table if row.value is None], sum(taken)

    return table


def test_cells_that_stay_unknown_get_a_modest_share_unless_the_limit_is_raised(spent):
    unknown, steps = spent(lambda x, y: 1e12 if x == 5 else 0)
    assert len(unknown) == 7 and steps < 2e7
    assert spent(lambda x, y: 6e7 if x == y == 5 else 0)[0] == [(5, 5)]
    assert spent(lambda x, y: 6e7 if x == y == 5 else 0, timeout=20)[0] == []


def test_slow_cells_are_decided_though_hopeless_ones_come_first(spent):
    unknown, _ = spent(lambda x, y: 1e12 if x in (1, 2) else 5e5 if x in (3, 4) else 0)
    assert {x for x, _ in unknown} == {1, 2}
    assert spent(lambda x, y: 5e6 if x == 5 and y > 0 else 0)[0] == []
