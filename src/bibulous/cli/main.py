"""The `bibulous` command: arguments in, messages and exit status out. Only this package prints."""

import gc
import os
import sys

_TERSE = ("-terse", "--terse", "-quiet", "--quiet", "-q", "--onlylog")
_COMPLETION_VARIABLE = "_BIBULOUS_COMPLETE"
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def run_and_leave() -> None:
    """The installed command: `main`, in a process that starts and ends as quickly as it can."""
    from bibulous.files.bundle import Bundle

    gc.disable()
    bundle = Bundle()
    sys.meta_path.insert(0, bundle)
    try:
        main()
    except SystemExit as end:
        bundle.save()
        if not isinstance(end.code, int) or sys.gettrace() or sys.getprofile():
            raise
        # `main` has flushed standard output, and no other file is open, so Python's clean-up
        # would only free memory.
        sys.stderr.flush()
        os._exit(end.code)


def main() -> None:
    # A run keeps nearly everything it builds, so garbage collection only costs time.
    gc.disable()
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # The caller has closed it.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    try:
        status = _run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except OSError as exc:  # Files have their own messages, so this is standard output.
        status = _handle_output_error(exc)
    gc.freeze()  # Otherwise Python would collect garbage once more at exit.
    sys.exit(status)


def _run(arguments: list[str]) -> int:
    if _COMPLETION_VARIABLE in os.environ:
        from bibulous.cli.completion import complete

        return complete(_COMPLETION_VARIABLE)
    names = [argument for argument in arguments if argument not in _TERSE]
    # Importing click takes as long as a small job, so the usual call from a build tool bypasses it.
    if len(names) == 1 and not names[0].startswith("-"):
        return _run_plain_job(names[0], terse=len(arguments) > 1)
    from bibulous.cli.commands import run

    return run(arguments)


def _run_plain_job(name: str, *, terse: bool) -> int:
    from bibulous.bibtex.lookahead import likely_files
    from bibulous.files.kpathsea import asking_ahead

    with asking_ahead(likely_files(name)):
        from bibulous.cli.job import run_job
        from bibulous.settings import Settings

        return run_job(name, Settings(), terse=terse)


def _handle_output_error(exc: OSError) -> int:
    # Otherwise Python prints an error when it flushes the stream at exit.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if isinstance(exc, BrokenPipeError):
        return _PIPE_CLOSED
    from bibulous.files.writing import cannot_write

    print(cannot_write("the output", exc), file=sys.stderr)
    return 1
