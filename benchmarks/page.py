"""The bytes and the time that a first visit to the page takes, beside the start of a bare Pyodide.

    make web .venv/installed-web && .venv/bin/python -m benchmarks.page [ROUNDS]

Each visit has an empty cache. The server is on this machine, so the times leave out the network. It sends files as they
are, and of the site's only the large parts are compressed: the last column is for a server that compresses the rest.
"""

from __future__ import annotations

import gzip
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from denote.web.building.server import serving
from tests.browser.driver import Visitor, chromium, link

ROOT = Path(__file__).resolve().parent.parent
FACT = "let rec fact n = ifz n then 1 else n * fact (n - 1)\n"
MCCARTHY = "let rec m n = if n > 100 then n - 10 else m (m (n + 11))\n"

# It starts in a worker, as the page's does.
BARE = {
    "index.html": """<div id="answers" aria-busy="true"></div><script>
        new Worker("worker.js", {type: "module"}).onmessage = ({data}) =>
            Object.assign(answers, {textContent: data, ariaBusy: "false"});
    </script>""",
    "worker.js": """import {loadPyodide} from "../pyodide/pyodide.mjs";
        postMessage((await loadPyodide()).runPython("6 * 7"));""",
}

# The folder, the link, and what the answer must say.
VISITS = {
    "a bare Pyodide": ("bare", "", "42"),
    "the first value": ("web", link(FACT + "fact 5"), "= 120"),
    "the first proof": ("web", link(MCCARTHY + ":equiv m ; fun n. if n > 100 then n - 10 else 91"), "\nequivalent"),
    "the first proved formula": ("web", link(FACT + "fact"), "proved"),
}


class Cost(NamedTuple):
    seconds: float
    files: list[Path]


def visit(browser: Any, folder: Path, address: str, name: str) -> Cost:
    site, fragment, expected = VISITS[name]
    visitor = Visitor(browser, f"{address}{site}/")
    started = time.monotonic()
    shown = visitor.follow(fragment)
    seconds = time.monotonic() - started
    visitor.context.close()
    if expected not in shown:
        raise SystemExit(f"{name}: the page says {shown}")
    return Cost(seconds, [folder / url.removeprefix(address) for url in visitor.requests if url.startswith(address)])


def table(costs: dict[str, list[Cost]]) -> Iterator[str]:
    """Times are medians, and so is the ratio, which is taken within each round."""
    yield "| To | Seconds | Ratio | MB | MB, all compressed |\n|---|---|---|---|---|"
    for name, rounds in costs.items():
        seconds = statistics.median(cost.seconds for cost in rounds)
        ratio = statistics.median(c.seconds / b.seconds for c, b in zip(rounds, costs["a bare Pyodide"], strict=True))
        contents = [file.read_bytes() for file in rounds[0].files if file.is_file()]
        sent, least = sum(map(len, contents)), sum(len(gzip.compress(content, 6)) for content in contents)
        yield f"| {name} | {seconds:.1f} | {ratio:.2f} | {sent / 1e6:.1f} | {least / 1e6:.1f} |"


def main(rounds: int) -> None:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "web").symlink_to(ROOT / "dist" / "web")
        (folder / "pyodide").symlink_to(ROOT / "denote" / "web" / "page" / "node_modules" / "pyodide")
        (folder / "bare").mkdir()
        for file, text in BARE.items():
            (folder / "bare" / file).write_text(text)
        costs: dict[str, list[Cost]] = {name: [] for name in VISITS}
        with serving(folder) as address, chromium() as browser:
            for name in [*VISITS] * rounds:
                costs[name].append(visit(browser, folder, address, name))
        print(*table(costs), sep="\n")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
