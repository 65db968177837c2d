r"""Replaces `\verb`, which LaTeX refuses in a command's argument."""

import re

from bibulous.text.commands import escape

VERB = r"(?s)\\verb\*?([^a-zA-Z*\s])(.{0,500}?)\1"


def as_typewriter(verb: re.Match[str]) -> str:
    """What prints the same as a match of `VERB`, and may stand anywhere."""
    space = r"{\textvisiblespace}" if verb[0].startswith(r"\verb*") else " "
    text = space.join(map(escape, verb[2].split())).replace("--", "-{}-{}")
    return rf"\texttt{{{text}}}"
