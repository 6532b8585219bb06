"""Makes the site: `index.html`, and a folder that is named after its content, so that no cache mixes two versions."""

from __future__ import annotations

import gzip
import hashlib
import json
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from denote.web.building.archives import gather
from denote.web.building.catalogue import catalogue
from denote.web.building.trashcan import repaired

ROOT = Path(__file__).resolve().parents[3]
PAGE = ROOT / "denote" / "web" / "page"
MODULES = PAGE / "node_modules"


def build(site: Path, work: Path) -> None:
    assets = work / "assets"
    assets.mkdir()
    parts = {part: archive.read_bytes() for part, archive in gather(ROOT, PAGE, work).items()}
    parts["python"] = repaired((MODULES / "pyodide" / "pyodide.asm.wasm").read_bytes())
    for part, content in parts.items():  # A plain file server compresses nothing itself.
        (assets / f"{part}.bin").write_bytes(gzip.compress(content, 6, mtime=0))
    sizes = {part: (assets / f"{part}.bin").stat().st_size for part in parts}
    known = json.dumps(catalogue(ROOT / "examples") | {"sizes": sizes})
    subprocess.run(["node", PAGE / "bundle.mjs", assets], input=known.encode(), check=True)

    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(assets.iterdir()))).hexdigest()
    name = f"assets-{digest[:10]}"
    for earlier in site.glob("assets-*"):
        shutil.rmtree(earlier)
    shutil.copytree(assets, site / name)
    (site / "licences.txt").write_text("\n\n".join(_licences(work / "packages")), encoding="utf-8")
    (site / "index.html").write_bytes((PAGE / "index.html").read_bytes().replace(b"assets/", f"{name}/".encode()))


def _licences(packages: Path) -> Iterator[str]:
    """The terms of what the site hands on."""
    yield "This site holds these works of others. Pyodide's binary is changed by denote/web/building/trashcan.py."
    for name in json.loads((PAGE / "package.json").read_bytes())["dependencies"]:
        about = json.loads((MODULES / name / "package.json").read_bytes())
        yield f"==== {name} {about['version']}: {about['license']} {about.get('homepage', '')}"
        yield from (path.read_text(encoding="utf-8") for path in sorted((MODULES / name).glob("LICENSE*")))
    for folder in sorted(packages.glob("*.dist-info")):
        lines = (folder / "METADATA").read_text(encoding="utf-8").splitlines()
        yield "\n".join([f"==== {folder.stem}", *(line for line in lines if line.startswith("License"))])
        yield from (path.read_text(encoding="utf-8") for path in sorted(folder.rglob("LICENSE*")))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        build(Path(sys.argv[1]), Path(scratch))
