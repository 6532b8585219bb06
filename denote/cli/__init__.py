"""The command line and the REPL: a thin layer over the questions and the views."""

import sys

__all__ = ["main"]


def main() -> None:
    """The `denote` command. Ctrl-C and a closed pipe end it quietly, from its first import on."""
    try:
        from denote.cli import interrupts

        interrupts.leave_at_signals()
    except KeyboardInterrupt:
        sys.exit(130)
    import gc

    gc.disable()  # What is imported here lasts to the end, and the collector need never look at it.
    from denote.cli.commands import invoke
    from denote.cli.forking import supervised
    from denote.cli.streams import guarded

    gc.freeze()
    gc.set_threshold(100_000)  # So does most of what is imported later.
    gc.enable()
    sys.exit(supervised(lambda: guarded(lambda: invoke(sys.argv[1:])), interrupts.leave))
