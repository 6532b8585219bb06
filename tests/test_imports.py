"""Imports run one way between files. import-linter sees only to the layers."""

from graphlib import CycleError, TopologicalSorter

import grimp
import pytest

TOLERATED = {("operational.syntax.terms", "operational.syntax.printer")}


def test_no_files_import_each_other_in_a_circle():
    graph = grimp.build_graph("denote", "domains", "operational", cache_dir=None)
    imports = {
        module: {other for other in graph.find_modules_directly_imported_by(module) if (module, other) not in TOLERATED}
        for module in graph.modules
    }
    assert "denote.cli.repl" in imports["denote.cli.commands"]  # An import inside a function counts.
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as circle:
        pytest.fail(" imports ".join(reversed(circle.args[1])))
