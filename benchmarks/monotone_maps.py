"""Times the listing of function spaces with their Hasse diagrams, against their size and against that of all maps.

    python -m benchmarks.monotone_maps

A cost is the processor time for each element or edge, as a multiple of the first domain's. A time is the best of three.
"""

from __future__ import annotations

import math
import time

from domains import FunctionSpace, read_domain

SPACES = ["𝕆⁴ → 𝕆", "𝕆⁵ → 𝕆", "𝕆³ → 𝕆³", "𝔹⊥² → 𝔹⊥", "𝔹⊥² → 𝔹⊥²", "𝔹⊥³ → 𝔹⊥", "𝕆⁵ → 𝔹⊥ + 𝔹⊥"]
REPEATS = 3


def listed(text: str) -> tuple[float, int, int, int]:
    """The seconds taken, and the numbers of elements, edges and all maps."""
    space, started = read_domain(text), time.process_time()
    assert isinstance(space, FunctionSpace)
    elements, edges = len(space.elements), sum(map(len, space.covers))
    return time.process_time() - started, elements, edges, space.target.size**space.source.size


def main() -> None:
    unit = None
    print(f"{'domain':18}{'all maps':>10}{'elements':>10}{'edges':>10}{'cost':>7}")
    for text in SPACES:
        seconds, elements, edges, maps = min(listed(text) for _ in range(REPEATS))
        unit = unit or seconds / (elements + edges)
        cost = seconds / (elements + edges) / unit
        print(f"{text:18}{f'10^{math.log10(maps):.1f}':>10}{elements:10,}{edges:10,}{cost:7.1f}")


if __name__ == "__main__":
    main()
