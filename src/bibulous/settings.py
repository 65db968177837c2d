"""The settings of one run, as given by command-line flags or API arguments."""

from bibulous.hints import NamedTuple


class Settings(NamedTuple):
    """The options that affect a job or its messages. The defaults are the command's."""

    strict: bool = False
    locale: str | None = None
    encoding: str | None = None
    output_encoding: str | None = None
    min_crossrefs: int | None = None
    """None leaves it to a biblatex document, and else means 2."""
    include_directories: tuple[str, ...] = ()
    scripts: bool = True
    silence: tuple[str, ...] = ()
    program: str | None = None
    """Is `bibtex` or `biber` to do that one's job, whatever the document needs."""
    input_directory: str | None = None
    output_directory: str | None = None
    # The rest are Biber's, and apply only to biblatex.
    output_file: str | None = None
    log_file: str | None = None
    writes_log: bool = True
    config_file: str | None = None
    finds_config: bool = True
    is_tool_mode: bool = False
    biber_options: tuple[tuple[str, str], ...] = ()
    """Names and values that override those in the control file."""
