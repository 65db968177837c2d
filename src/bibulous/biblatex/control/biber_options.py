"""Biber's own options, which come as flags or in its configuration file, and what each does here.

A flag is the option's name after `--`, with `-` for `_`.
"""

import re

SWITCHES = """dieondatamodel fixinits glob_datasources isbn10 isbn13 isbn_normalise noskipduplicates
    noxname output_align output_legacy_dates output_no_macrodefs output_resolve
    output_resolve_crossrefs output_resolve_xdata output_safechars strip_comments validate_config
    validate_control validate_datamodel""".split()

_BOOLEAN = "(?i)[01]|true|false|yes|no|on|off", "true or false"
_CHARACTER_SET = "base|full|null", "base, full or null"
WITH_VALUE = {
    "decodecharsset": _CHARACTER_SET,
    "output_field_order": (r"[-\w, ]*", "names with commas between them"),
    "output_field_replace": (r"(?: *\w+:\w+ *(?:,|\Z))*", "pairs such as location:address"),
    "output_fieldcase": ("upper|lower|title", "upper, lower or title"),
    "output_format": ("bbl|bibtex", "bbl or bibtex; for JSON, use bibulous export"),
    "output_indent": (r"\d\d?t?", "a number of spaces, or of tabs as in 1t"),
    "output_safecharsset": _CHARACTER_SET,
    "sortcase": _BOOLEAN,
    "sortupper": _BOOLEAN,
}
"""The pattern of each one's value, and the same in words."""

WITHOUT_EFFECT = """clrmacros debug no_bblxml_schema no_bltxml_schema nodieonerror
    noremove_tmp_dir nostdmacros output_all_macrodefs output_resolve_sets sortdebug
    ssl_nointernalca ssl_noverify_host tool_noremove_missing_dependants trace winunicode
    wraplines""".split()
"""These change only logs, layout or temporary files, or ask for what Bibulous always does."""

_MARKERS = {
    "annotation_marker": "+an",
    "listsep": "and",
    "named_annotation_marker": ":",
    "namesep": "and",
    "xdatamarker": "xdata",
    "xdatasep": "-",
    "xnamesep": "=",
}
FIXED = {
    **_MARKERS,
    **{f"output_{name}": marker for name, marker in _MARKERS.items()},
    "input_format": "bibtex",
    "others_string": "others",
    "xsvsep": r"\s*,\s*",
}
"""These can have only Biber's default value."""

REFUSED = {
    name: advice
    for names, advice in {
        "collate collate_options": "choose the order with --sortlocale, --sortcase and --sortupper",
        "convert_control": "read the .bcf itself, which is XML",
        "dot_include": "use Biber to draw graphs",
        "no_default_datamodel": "leave it out: a configuration file adds to the data model",
        "output_macro_fields": "leave it out: a macro that is a whole value stays a macro",
        "output_xname": "leave it out: names are written as the database has them",
        "recodedata": "replace the characters with a source map",
        "show_tmp_dir": "leave it out: there is no temporary folder",
        "tool_config": "leave it out: tool mode has biblatex's defaults built in",
        "validate_bblxml validate_bltxml": "use Biber for the XML formats",
    }.items()
    for name in names.split()
}
"""What to do instead of each."""


def advice_against(name: str, value: str) -> str | None:
    """What to do, if the option cannot have this value."""
    if name in WITH_VALUE and not re.fullmatch(WITH_VALUE[name][0], value):
        return f"use {WITH_VALUE[name][1]}"
    if FIXED.get(name, value) != value:
        return f'leave it at "{FIXED[name]}" and convert the databases, or use Biber'
    return REFUSED.get(name)


def as_setting(name: str, value: str) -> str:
    """The value as a control file would have it."""
    if name in SWITCHES or WITH_VALUE.get(name) is _BOOLEAN:
        return str(int(value.lower() in ("1", "true", "yes", "on")))
    return value
