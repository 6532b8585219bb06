"""The command line and the REPL: a thin layer over the questions and the views."""

import os
import sys
from typing import NoReturn

__all__ = ["main"]


def main() -> NoReturn:
    """The `denote` command. Ctrl-C and a closed pipe end it quietly."""
    try:
        from denote.cli.commands import invoke

        status = invoke(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    sys.exit(status)
