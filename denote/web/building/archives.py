"""The Python that the page runs, as archives to import from."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from zipfile import ZipFile, ZipInfo

from denote.web.bridge import LATE_PARTS

_PYODIDE = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14", "--only-binary", ":all:"]
_FIRST_PART = ["denote", "domains", "operational", "click", "more_itertools"]
_UNUSED_FOLDERS = {"tests", "benchmarks", "include"}


def gather(root: Path, page: Path, work: Path) -> dict[str, Path]:
    """Each part's archive. Beside them, `work` then has the folder `packages`."""
    packages, library = work / "packages", work / "library"
    _pip("wheel", "--wheel-dir", work, root)
    wheel = next(work.glob("*.whl"))
    _pip("install", "--no-compile", "--target", packages, *_PYODIDE, "-r", page / "requirements.txt", wheel)
    with ZipFile(page / "node_modules" / "pyodide" / "python_stdlib.zip") as standard:
        standard.extractall(library)
    contents = {"library": (library, _used([library]))} | {
        part: (packages, _used(packages / name for name in names))
        for part, names in ({"denote": _FIRST_PART} | LATE_PARTS).items()
    }
    sources = [str(path) for _, paths in contents.values() for path in paths if path.suffix == ".py"]
    subprocess.run(["node", page / "compile.mjs", work], input="\n".join(sources).encode(), check=True)
    return {part: _archive(work / f"{part}.zip", folder, paths) for part, (folder, paths) in contents.items()}


def _pip(command: str, *arguments: str | Path) -> None:
    quietly = ["--quiet", "--disable-pip-version-check"]
    subprocess.run([sys.executable, "-m", "pip", command, *quietly, "--no-deps", *arguments], check=True)


def _used(folders: Iterable[Path]) -> list[Path]:
    """Z3's wheel holds its library twice, once with a version after its name."""
    return [
        path
        for folder in folders
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not _UNUSED_FOLDERS & set(path.relative_to(folder).parts) and ".so." not in path.name
    ]


def _archive(file: Path, folder: Path, paths: list[Path]) -> Path:
    """It holds bytecode in place of source. It has no dates, so that the same files give the same bytes."""
    with ZipFile(file, "w") as archive:
        for path in paths:
            kept = path.with_suffix(".pyc") if path.suffix == ".py" else path
            archive.writestr(ZipInfo(kept.relative_to(folder).as_posix()), kept.read_bytes())
    return file
