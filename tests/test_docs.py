"""Every output that the manual shows."""

import doctest
import re
import shlex
import shutil

import pytest

import denote
from denote.cli.session import Session
from tests.helpers import ROOT, command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def cells(page, heading):
    """The code in each row of the table whose heading row has these words."""
    table = re.search(rf"^\|.*{heading}.*\n(\|.*\n)+", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.MULTILINE)
    return [row.split(" | ") for row in table[0].replace("`", "").replace(" |\n", "\n").splitlines()[2:]]


def shell(block):
    lines = [line for line in block.splitlines() if line.startswith("$ ")]
    return "".join(f"{line}\n" + "".join(command(*shlex.split(line)[2:])[1:]) for line in lines)


def prompt(block, capsys):
    session = Session()
    for line in re.findall(r"^(?:pcf|step)> .*", block, re.MULTILINE):
        print(line)
        session.handle(line.partition("> ")[2])
    return capsys.readouterr().out


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "docs").mkdir()
    (tmp_path / "tutorial.pcf").write_text(blocks(ROOT / "docs" / "tutorial.md", "pcf")[0], encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)
    return tmp_path


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "(?:console|repl|pycon)")], ids=lambda page: page.name)
def test_shown_output(page, folder, capsys):
    for block in blocks(page, "console"):
        assert shell(block) == block
    for block in blocks(page, "repl"):
        assert prompt(block, capsys) == block
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


def test_the_picture_in_the_readme(folder):
    shell(blocks(PAGES[0], "console")[0])
    shown, drawn = (
        re.findall("<text.*?>(.*?)<", (root / "docs" / "chain.svg").read_text("utf-8")) for root in (ROOT, folder)
    )
    assert shown == drawn and "120" in shown


def test_each_course_doubles():
    for _, strategy, term, _ in cells("notation.md", "Doubling"):
        assert denote.run(f"({term}) 4", strategy=strategy.replace("either", "value")).value == 8


def test_what_each_method_proves_and_gives_up_on():
    for heading, status in (("Proves", "bottom"), ("Gives up on", "unknown")):
        for _, term in cells("answers.md", heading):
            assert denote.run(term, timeout=0.7 if status == "unknown" else 30, depth=20_000).status == status, term


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), target
