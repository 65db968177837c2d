"""The `bibulous` command: arguments in, messages and exit status out. Only this package prints."""

import sys


def main() -> None:
    from bibulous.cli.commands import run

    sys.exit(run(sys.argv[1:]))
