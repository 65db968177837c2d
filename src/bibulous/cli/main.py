"""The `bibulous` command: arguments in, messages and exit status out. Only this package prints."""

import errno
import gc
import io
import os
import sys

_TERSE = ("-terse", "--terse", "-quiet", "--quiet", "-silent", "--silent", "-q", "--onlylog")
_PROGRAMS = {"bibtex": "bibtex", "biber": "biber", "tectonic-biber": "biber"}
_COMPLETION_VARIABLE = "_BIBULOUS_COMPLETE"
_DOCTORS_JOB = ("doctor.aux", "doctor.bcf")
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
        if sys.argv[1:] != ["doctor"]:  # That command changes nothing.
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
    if sys.platform == "win32":
        _write_utf8_to_pipes()
    try:
        status = _run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except OSError as exc:  # Files have their own messages, so this is standard output.
        status = _handle_output_error(exc)
    gc.freeze()  # Otherwise Python would collect garbage once more at exit.
    sys.exit(status)


def _write_utf8_to_pipes() -> None:
    """Editors read that, and Python would use a code page that lacks most letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            chosen = stream.encoding if "PYTHONIOENCODING" in os.environ else "utf-8"
            stream.reconfigure(encoding=chosen, errors=stream.errors, newline="\n")


def _replaced_program() -> str | None:
    """The program under whose name the command was linked or copied."""
    name = os.path.basename(sys.argv[0]).lower().removesuffix(".exe")
    return _PROGRAMS.get(name)


def _run(arguments: list[str]) -> int:
    if _COMPLETION_VARIABLE in os.environ:
        from bibulous.cli.completion import complete

        return complete(_COMPLETION_VARIABLE)
    names = [argument for argument in arguments if argument not in _TERSE]
    program = _replaced_program()
    if arguments == ["doctor"] and not (program or any(map(os.path.isfile, _DOCTORS_JOB))):
        from bibulous.cli.doctor import examine

        return examine()
    # Importing click takes as long as a small job, so the usual call from a build tool bypasses it.
    if len(names) == 1 and not names[0].startswith("-"):
        return _run_plain_job(names[0], program, terse=len(arguments) > 1)
    from bibulous.cli.commands import run

    return run(arguments, program)


def _run_plain_job(name: str, program: str | None, *, terse: bool) -> int:
    from bibulous.bibtex.lookahead import likely_files
    from bibulous.files.kpathsea import asking_ahead

    with asking_ahead(likely_files(name)):
        from bibulous.cli.job import run_job
        from bibulous.settings import Settings

        return run_job(name, Settings(program=program), terse=terse)


def _handle_output_error(exc: OSError) -> int:
    # Otherwise Python prints an error when it flushes the stream at exit.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if isinstance(exc, BrokenPipeError) or (sys.platform == "win32" and exc.errno == errno.EINVAL):
        return _PIPE_CLOSED
    from bibulous.files.writing import cannot_write

    print(cannot_write("the output", exc), file=sys.stderr)
    return 1
