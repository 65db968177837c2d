"""Builds biblatex jobs, and reads a `.bbl` into a form that can be compared."""

import re
from typing import NamedTuple

_ITEM = r"(?m)^ *(?=\\(?:name|list|strng|field|range|true|verb|keyw|set|inset|annotation|warn)\{)"


class Entry(NamedTuple):
    key: str
    head: str
    """The type and the options."""
    items: list[str]
    """One line for each field, sorted."""

    def field(self, name):
        found = (re.fullmatch(rf"\\(?:field|strng)\{{{name}\}}\{{(.*)\}}", i) for i in self.items)
        return next((match[1] for match in found if match), None)

    def parts(self, kind):
        """A part of each name, such as `family` or `giveni`, or an option such as `un`."""
        names = "".join(item for item in self.items if item.startswith(r"\name"))
        value = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}|(\w+)"
        return ["".join(found) for found in re.findall(rf"[{{,]{kind}=(?:{value})", names)]


def read_bbl(text):
    """For each section and list, its entries; for each section, its aliases and missing keys."""
    found = {}
    for number, section in re.findall(r"(?ms)^\\refsection\{(\d+)\}(.*?)^\\endrefsection", text):
        for name, body in re.findall(r"(?s)\\datalist(\S+)(.*?)\\enddatalist", section):
            found[f"{number} {name}"] = _entries(body)
        found[number] = re.findall(r"\\(?:keyalias|missing)\{.*", section)
    return found


def _entries(body):
    entries, first_with = [], {}
    for key, head, fields in re.findall(r"(?s)\\entry\{(.*?)\}(\{[^\n]*)\n(.*?)\\endentry", body):
        items = [re.sub(r"%?\n *", "", item).strip() for item in re.split(_ITEM, fields)]
        # Only which entries share this hash matters, and Biber's depends on its Unicode tables.
        items = [
            rf"\field{{sortinithash}}{{as in {first_with.setdefault(item, key)}}}"
            if item.startswith(r"\field{sortinithash}")
            else item
            for item in items
            if item and not item.startswith(r"\warn")
        ]
        entries.append(Entry(key, head, sorted(items)))
    return entries


def document(options="", preamble="", body=r"\nocite{*}\printbibliography"):
    return (
        f"\\documentclass{{article}}\n\\usepackage[{options}]{{biblatex}}\n{preamble}\n"
        f"\\addbibresource{{refs.bib}}\n\\begin{{document}}\nText.\n{body}\n\\end{{document}}\n"
    )


def differences(theirs, ours):
    """What differs between two `.bbl` files, in a few readable lines."""
    expected, actual = read_bbl(theirs), read_bbl(ours)
    if expected.keys() != actual.keys():
        return [f"lists: {sorted(expected.keys() ^ actual.keys())}"]
    found = []
    for name, entries in expected.items():
        order = [
            [getattr(entry, "key", entry) for entry in side[name]] for side in (expected, actual)
        ]
        if order[0] != order[1]:
            found.append(f"{name}: Biber has {order[0]}, and Bibulous {order[1]}")
            continue
        for a, b in zip(entries, actual[name], strict=True):
            if a != b:
                left, right = {a.head, *a.items}, {b.head, *b.items}
                found.append(
                    f"{a.key}: Biber has {sorted(left - right)}, not {sorted(right - left)}"
                )
    return found
