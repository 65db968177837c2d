"""Definitions for a `.bbl`, which yield to those that the document or the style has."""

from bibulous.hints import NamedTuple


class Fallback(NamedTuple):
    """Lines of TeX, and the text within them, which may need fallbacks in turn."""

    code: str
    uses: str = ""

    @staticmethod
    def for_name(name: str, meaning: str, *, is_in_label: bool) -> "Fallback":
        r"""Define `\csname name\endcsname`, by which LaTeX finds a character.

        A label is typeset at each citation, before LaTeX reads the `.bbl`. So a definition that
        one needs also goes to the `.aux` file, for the next run.
        """
        command = rf"\csname {name}\endcsname"
        code = rf"\expandafter\ifx{command}\relax\expandafter\gdef{command}{{{meaning}}}\fi"
        return Fallback(f"{code}\n{to_aux(code)}" if is_in_label else code, meaning)

    @staticmethod
    def for_command(name: str, arguments: int, body: str, warning: str = "") -> "Fallback":
        """Define a command. In a label it is expanded as LaTeX writes it to the `.aux` file.

        The definition is global, since a style may put each item in a group.
        """
        parameters = "".join(f"#{number + 1}" for number in range(arguments))
        definition = rf"\long\gdef\{name}{parameters}{{{body}}}"
        definition += rf"\PackageWarningNoLine{{bibulous}}{{{warning}}}" * bool(warning)
        return Fallback(rf"\expandafter\ifx\csname {name}\endcsname\relax{definition}\fi", body)


def to_aux(code: str) -> str:
    r"""TeX that writes this code to the `.aux` file, unless the document says `\nofiles`."""
    write = rf"\immediate\write\csname @auxout\endcsname{{\unexpanded{{{code}}}}}"
    # TeX must see an \if for the \fi, in case it skips this text in a conditional of the document.
    test = r"\expandafter\ifx\csname if@filesw\expandafter\endcsname\csname iftrue\endcsname"
    return rf"{test}{write}\fi"
