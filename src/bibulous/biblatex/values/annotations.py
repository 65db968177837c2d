"""Data annotations, such as `author+an = {2=corresponding}`."""

import re
from typing import NamedTuple

MARKER = "+an"


class Annotation(NamedTuple):
    field: str
    name: str
    item: str
    part: str
    is_literal: bool
    text: str

    @property
    def target(self) -> tuple[str, ...]:
        """What is annotated, as the `.bbl` names it."""
        scope = "part" if self.part else "item" if self.item else "field"
        return scope, self.field, self.name, self.item, self.part


def parse_annotations(field_name: str, text: str) -> list[Annotation] | None:
    """The annotations in a field such as `title+an:french`. None if they are malformed."""
    field, _, name = field_name.partition(MARKER)
    annotations = []
    for piece in re.findall(r'(?:[^;"]|"[^"]*"|")+', text):
        found = re.fullmatch(r'(\d*+)\s*+:?\s*+([^=\s]*+)\s*+=\s*+(?:"(.*)"|(.*))', piece.strip())
        if found is None:
            return None
        item, part, literal, keywords = found.groups()
        is_literal = literal is not None
        annotations.append(
            Annotation(field, name[1:] or "default", item, part, is_literal, literal or keywords)
        )
    return annotations
