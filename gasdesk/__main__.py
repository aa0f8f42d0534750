"""The program's entry point."""

import io
import sys


def main() -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a windowed Windows program has none
            stream.reconfigure(encoding="utf-8", errors="replace")
    if len(sys.argv) == 1:
        # The usual start, which has no use for the command line's imports.
        from gasdesk.ui.launch import open_window

        return open_window()
    from gasdesk.cli import run

    return run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
