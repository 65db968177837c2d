"""Builds a control file for databases that belong to no document, from biblatex's defaults."""

from collections.abc import Iterator, Sequence

from bibulous.biblatex.control import standard
from bibulous.biblatex.control.sections import EVERYTHING
from bibulous.files.xml import Element, new_element


def control_for_databases(paths: Sequence[str]) -> Element:
    """A control file with one section, which cites every entry of these files."""
    return new_element(
        "controlfile",
        new_element("datamodel", *_declarations(), *_constraints()),
        new_element("inheritance", *_inheritance()),
        new_element("sourcemap", _driver_maps()),
        *_option_scopes(),
        *_sorting(),
        new_element("bibdata", *(new_element("datasource", text=path) for path in paths)),
        new_element("section", new_element("citekey", text=EVERYTHING)),
        version="3.11",
    )


def _each(tag: str, names: str, **attributes: str) -> list[Element]:
    return [new_element(tag, text=name, **attributes) for name in names.split()]


def _declarations() -> Iterator[Element]:
    yield new_element("entrytypes", *_each("entrytype", standard.ENTRY_TYPES))
    for table, attributes in (
        (standard.FIELDS, {"fieldtype": "field"}),
        (standard.LISTS, {"fieldtype": "list"}),
        (standard.SEPARATED, {"fieldtype": "field", "format": "xsv"}),
    ):
        for datatype, names in table.items():
            yield new_element("fields", *_each("field", names, datatype=datatype, **attributes))
    for types, names in standard.FIELDS_OF_TYPES.items():
        yield new_element("entryfields", *_each("entrytype", types), *_each("field", names))


def _constraints() -> Iterator[Element]:
    def of_types(types: str, *parts: Element, **attributes: str) -> Element:
        constraint = new_element("constraint", *parts, **attributes)
        return new_element("constraints", *_each("entrytype", types), constraint)

    either = new_element("fieldxor", *_each("field", "date year"))
    yield of_types(standard.DATED_TYPES, either, type="mandatory")
    for types, names in standard.MANDATORY.items():
        yield of_types(types, *map(_requirement, names.split()), type="mandatory")
    for name in standard.STANDARD_NUMBERS.split():
        yield of_types("", *_each("field", name), type="data", datatype=name)
    gender = new_element("field", text="gender")
    yield of_types("", gender, type="data", datatype="pattern", pattern=standard.GENDER)


def _requirement(choice: str) -> Element:
    fields = _each("field", choice.replace("|", " "))
    return new_element("fieldor", *fields) if len(fields) > 1 else fields[0]


def _inheritance() -> Iterator[Element]:
    def rule(parents: str, children: str, copied: list[tuple[str, str]], skipped: str) -> Element:
        pairs = ((parent, child) for parent in parents.split() for child in children.split())
        return new_element(
            "inherit",
            *(new_element("type_pair", source=parent, target=child) for parent, child in pairs),
            *(new_element("field", source=source, target=target) for source, target in copied),
            *(new_element("field", source=source, skip="true") for source in skipped.split()),
        )

    yield rule(*standard.INHERITED_AUTHOR, [("author", "author"), ("author", "bookauthor")], "")
    for parents, children, prefix in standard.INHERITED_TITLES:
        titles = [(name, prefix + name) for name in ("title", "subtitle", "titleaddon")]
        yield rule(parents, children, titles, standard.OTHER_TITLES)
    yield rule("*", "*", [], standard.NEVER_INHERITED)


def _driver_maps() -> Element:
    def step(**attributes: str) -> Element:
        return new_element("map_step", **{f"map_{name}": v for name, v in attributes.items()})

    def set_type(subtype: str) -> Element:
        return step(field_set="type", field_value=subtype)

    maps = [
        [step(field_set="day", null="1")],
        [step(type_source=old, type_target=new) for old, new in standard.TYPE_ALIASES.items()],
        *(
            [step(type_source=old, type_target=new, final="1"), set_type(subtype)]
            for old, (new, subtype) in standard.SUBTYPES.items()
        ),
        [step(field_source=old, field_target=new) for old, new in standard.FIELD_ALIASES.items()],
    ]
    elements = (new_element("map", *steps) for steps in maps)
    return new_element("maps", *elements, datatype="bibtex", level="driver")


def _sorting() -> Iterator[Element]:
    """What a sorting template from a configuration file relies on."""

    def part(name: str, **attributes: str) -> Element:
        return new_element("part", text=name, type="namepart", **attributes)

    groups = [part("prefix", use="1"), part("family")], [part("given")], [part("suffix")]
    parts = (new_element("keypart", *group) for group in (*groups, [part("prefix", use="0")]))
    yield new_element("sortingnamekeytemplate", *parts, name="global", visibility="sort")
    values = {"sortcase": "1", "sortupper": "1", "sortingtemplatename": "tool"}
    pairs = (_each("key", name) + _each("value", value) for name, value in values.items())
    yield new_element("options", *(new_element("option", *pair) for pair in pairs))


def _option_scopes() -> Iterator[Element]:
    for scope, options in standard.OPTIONS.items():
        for datatype, names in options.items():
            yield new_element("optionscope", *_each("option", names, datatype=datatype), type=scope)
