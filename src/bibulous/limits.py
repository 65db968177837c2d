"""Limits that keep a hostile or runaway document from exhausting time or memory.

All are far above normal use. `docs/limits.md` lists them for users.
"""

FILE_BYTES = 1_000_000_000
STYLE_BYTES = 10_000_000
INPUT_DEPTH = 100
KEY_BYTES = 2_000
BRACE_DEPTH = 1_000
STRICT_BRACE_DEPTH = 100_000
"""With `--strict`, since BibTeX has no such limit."""

MACRO_BYTES = 1_000_000
"""One value that is built from macros."""
EXPANSION_BYTES = 200_000_000
"""All the text that macros expand to in one job."""
INHERITED_FIELDS = 5_000_000
"""All the fields that entries inherit through `crossref`, for a template style."""

CONTROL_BYTES = 50_000_000
XML_DEPTH = 50
"""Elements within each other in a control file, a configuration file or a CSL style."""
PATTERN_SIZE = 100_000
"""One regular expression of a source map, with its counted repetitions written out."""
PATTERN_SECONDS = 5
"""All the regular expressions of one job, beyond a small allowance for each use."""
CONTAINER_ITEMS = 1_000_000
"""Names and other list items that references such as `xdata=KEY-author` add, in one section."""
PADDING_WIDTH = 1_000
"""To which a label or a part of a sort key is padded."""

TEMPLATE_NESTING = 40
"""Optional blocks within each other, and special templates that use each other."""
VARIABLE_STEPS = 100
"""Indexes and operators after one variable's name."""
NAME_FORMAT_USES = 1_000
"""Of a name format's lines, for one of them. Their values are not kept, so each use takes time."""
CLASSIC_NESTING = 1_000
"""Braces in a classic style, and functions that call each other."""

CSL_SIZE = 50_000_000
"""Elements of a CSL style's layout, with its macros written out."""
CSL_NESTING = 100
"""Elements within each other there."""
CSL_STEPS = 1_000_000
"""Steps in simplifying a CSL style's conditions."""

TEXT_LENGTH = 5_000_000
"""One string that a style builds or works on."""
OUTPUT_LENGTH = 200_000_000
"""All the text that a style writes or keeps in memory."""

STACK_DEPTH = 100_000
"""Values on the stack of a classic style."""
LOOP_ROUNDS = 5_000_000
"""Iterations of `while$` for one entry."""
ENTRY_SECONDS = 10
"""Processor time that a classic style spends on one entry."""

SCRIPT_STEPS = 200_000
"""Steps of one script variable for one entry."""
SCRIPT_SECONDS = 2
SCRIPT_VALUE_SIZE = 1_000_000
"""Characters in one value of a script; an item of a list counts as ten."""
