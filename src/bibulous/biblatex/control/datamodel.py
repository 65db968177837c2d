"""The document's data model: which fields there are, and what each one holds."""

from typing import NamedTuple

from bibulous.files.xml import Element


class FieldType(NamedTuple):
    datatype: str
    """biblatex's word for it, such as `literal`, `name`, `date`, `range` or `uri`."""
    is_list: bool = False
    """Whether it has items, separated by `and`."""
    is_separated: bool = False
    """Whether it has values, separated by commas."""
    is_written: bool = True

    @property
    def is_verbatim(self) -> bool:
        return self.datatype in ("verbatim", "uri")


class DataModel:
    def __init__(self, root: Element) -> None:
        self.fields = {
            field.text: _field_type(field) for field in root.all("datamodel", "fields", "field")
        }
        types = root.all("datamodel", "entrytypes", "entrytype")
        self.unwritten_types = {kind.text for kind in types if kind.flag("skip_output")}
        constants = {c.get("name"): c.text for c in root.all("datamodel", "constants", "constant")}
        self.name_parts = split_commas(constants.get("nameparts", "family,given,prefix,suffix"))
        self.date_prefixes = sorted(name.removesuffix("date") for name in self.of_type("date"))
        """`orig` for `origdate`, and so on. That of `date` itself is empty."""
        self.field_sets = {
            field_set.get("name").lower(): self._members(field_set)
            for field_set in root.all("datafieldset")
        }

    def of_type(self, datatype: str) -> list[str]:
        return [name for name, kind in self.fields.items() if kind.datatype == datatype]

    def datatype(self, field: str) -> str | None:
        return self.fields[field].datatype if field in self.fields else None

    def fields_called(self, name: str) -> list[str]:
        """The members of the field set of this name, or else just the field."""
        return self.field_sets.get(name.lower(), [name.lower()])

    def _members(self, field_set: Element) -> list[str]:
        members = []
        for member in field_set.all("member"):
            members += [member.get("field")] if member.get("field") else self._matching(member)
        return members

    def _matching(self, member: Element) -> list[str]:
        return sorted(
            name
            for name, kind in self.fields.items()
            if member.get("datatype") in ("", kind.datatype)
            and member.get("fieldtype") in ("", "list" if kind.is_list else "field")
        )


def _field_type(field: Element) -> FieldType:
    return FieldType(
        field.get("datatype"),
        is_list=field.get("fieldtype") == "list",
        is_separated=field.get("format") == "xsv",
        is_written=not field.flag("skip_output"),
    )


def split_commas(text: str) -> list[str]:
    """The values between commas, without those that are empty."""
    return [value for piece in text.split(",") if (value := piece.strip())]
