import re

import pytest

FIELDS = "author title journal year month note url"

# Writes the preamble, then a paragraph for each entry: its key, its type and its fields.
DUMP = "\n".join(
    [
        f"ENTRY {{ {FIELDS} }} {{}} {{}}",
        'MACRO {jan} {"January"} MACRO {mar} {"March"} MACRO {sep} {"September"}',
        "FUNCTION {misc} {} FUNCTION {book} {}",
        "FUNCTION {show} { duplicate$ missing$ { pop$ pop$ }",
        '  { swap$ write$ "=<" write$ write$ ">" write$ newline$ } if$ }',
        "FUNCTION {begin} { preamble$ write$ newline$ }",
        'FUNCTION {dump} { "@" write$ type$ write$ " " write$ cite$ write$ newline$',
        *(f'  "{name}" {name} show' for name in [*FIELDS.split(), "crossref"]),
        "}",
        "READ",
        "EXECUTE {begin}",
        "ITERATE {dump}\n\n",
    ]
)


class Reading:
    """What a job read, as a classic style sees it."""

    def __init__(self, build):
        self.build = build
        self.status, self.codes, self.out = build.status, build.codes, build.out
        self.repaired = "\nWarning--repaired" in build.blg
        text = (build.raw or b"").decode(errors="surrogateescape").replace("\n  ", " ")
        self.preamble, *entries = re.split(r"\n@\w* ?", text)
        self.entries = {
            entry.partition("\n")[0]: dict(re.findall(r"(?m)^(\w+)=<(.*)>$", entry))
            for entry in entries
        }

    @property
    def messages(self):
        """Each message's code and position, as in `missing-comma 3:1`."""
        place = r"(?m)^ : \[([a-z-]+)\] at .*, line (\d+), column (\d+)$"
        found = re.findall(place, self.build.blg)
        return [f"{code} {line}:{column}" for code, line, column in found]


@pytest.fixture
def dump_style():
    return DUMP


@pytest.fixture
def read(folder):
    """Runs a job on a database, with a style that writes all that it is given."""

    def run(bib, *flags, cite="*", aux=None):
        folder.set_up(bib, DUMP, cite)
        if aux is not None:
            folder.write("paper.aux", aux)
        return Reading(folder.job(*flags))

    return run
