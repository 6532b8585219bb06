"""Prints each dependency in pyproject.toml, those of the extra `pictures` too, pinned to its lower bound."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"] + project["optional-dependencies"]["pictures"]:
    if not (found := re.match(r"([\w.-]+)>=([\w.]+)", requirement)):
        raise SystemExit(f"{requirement} has no lower bound")
    print(f"{found[1]}=={found[2]}")
