"""The `%%pcf` cell, for IPython and Jupyter. Definitions last from one cell to the next.

%%pcf                      a program, as at the REPL's prompt
%%pcf chain --depth 3      a command and its options, with the cell as its operand
%pcf :load lecture.pcf     one line, as at the prompt
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from denote.cli.session import Session


def register(shell: Any) -> None:
    session = Session(display=import_module("IPython.display").display)

    def pcf(line: str, cell: str | None = None) -> None:
        """Ask about a PCF program: %%pcf [COMMAND] [OPTIONS]. `%pcf :help` lists the commands."""
        command = line.strip().lstrip(":")
        if cell is None:
            session.handle(line)
        elif command:
            session.handle(f":{'run ' * command.startswith('-')}{command}\n{cell}")
        else:
            session.handle(cell)

    shell.register_magic_function(pcf, "line_cell", "pcf")
