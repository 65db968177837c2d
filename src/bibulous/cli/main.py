"""The `bibulous` command: arguments in, messages and exit status out. Only this package prints."""

import gc
import os
import sys

_TERSE = ("-terse", "--terse", "-quiet", "--quiet")
_COMPLETION_VARIABLE = "_BIBULOUS_COMPLETE"
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main() -> None:
    # A run keeps nearly all that it builds, so looking for garbage only costs time.
    gc.disable()
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # The caller has closed it.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    try:
        status = _run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except OSError as fault:  # Files have their own messages, so this is standard output.
        status = _give_up_output(fault)
    gc.freeze()  # Python would look once more on its way out.
    sys.exit(status)


def _run(arguments: list[str]) -> int:
    if _COMPLETION_VARIABLE in os.environ:
        from bibulous.cli.completion import complete

        return complete(_COMPLETION_VARIABLE)
    names = [argument for argument in arguments if argument not in _TERSE]
    # Importing click takes as long as a small job, so what build tools ask for goes past it.
    if len(names) == 1 and not names[0].startswith("-"):
        from bibulous.cli.job import run_job
        from bibulous.settings import Settings

        return run_job(names[0], Settings(), terse=len(arguments) > 1)
    from bibulous.cli.commands import run

    return run(arguments)


def _give_up_output(fault: OSError) -> int:
    # Else Python complains as it flushes the stream on its way out.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if isinstance(fault, BrokenPipeError):
        return _PIPE_CLOSED
    from bibulous.files.writing import cannot_write

    print(cannot_write("the output", fault), file=sys.stderr)
    return 1
