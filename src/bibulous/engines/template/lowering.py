"""Turns a resolved tree into functions, in a small subset of Python that both back ends start from.

Text from a style enters the code only as a literal. In each function, `out` is the text so far, and
`end` is the value just before, which decides whether a comma or a period is needed.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from bibulous.engines.template import tree
from bibulous.engines.template.analysis import (
    MayBeStructured,
    MayStartWithMark,
    MayStartWithPunctuation,
    printed,
    starts_with_punctuation,
)

NOTHING = "''"
_LONGEST_EXPRESSION = 600


class Lowering(tree.Visitor[str]):
    """A visit gives an expression for the node's value. A back end adds the visits that differ."""

    def __init__(self, style: tree.ResolvedStyle) -> None:
        self.style = style
        self.functions: list[str] = []
        self.items: dict[tree.Current, str] = {}
        """The loop variables in force, which each function takes as parameters."""
        self.may_be_structured = MayBeStructured().visit
        self.may_start_with_punctuation = MayStartWithPunctuation().visit
        self.may_start_with_mark = MayStartWithMark().visit
        self._writer = _MergingWriter if style.options["merge_punctuation"] else _Writer
        self._numbers = count()
        self._calls: dict[tuple[tree.Node, tuple[str, ...]], str] = {}

    # For the back ends to define

    def parameters(self) -> list[str]:
        return list(self.items.values())

    def to_text(self, code: str) -> str:
        """The text of a value that may be a list or a person."""
        raise NotImplementedError

    def report_missing(self, part: tree.Placeholder | tree.Alternatives) -> str:
        raise NotImplementedError

    def punctuation(self, text: str, before: str) -> str:
        return f"punctuated({text!r}, {before})"

    def size_check(self) -> list[str]:
        return []

    def trace(self, block: tree.Alternatives, cell: int | None) -> list[str]:
        return []

    # Functions

    def name(self, prefix: str) -> str:
        return f"{prefix}{next(self._numbers)}"

    def define(self, lines: list[str], name: str = "") -> str:
        """Add a function, and return its name."""
        name = name or self.name("part")
        body = "".join(f"    {line}\n" for line in lines)
        self.functions.append(f"def {name}({', '.join(self.parameters())}):\n{body}")
        return name

    def call(self, name: str) -> str:
        return f"{name}({', '.join(self.parameters())})"

    @contextmanager
    def binding(self, *items: tree.Current, alone: bool = False) -> Iterator[None]:
        """Write functions that take these loop variables; if `alone`, no others."""
        outer = self.items
        self.items = ({} if alone else outer) | {item: self.name("item") for item in items}
        yield
        self.items = outer

    def entry_template(self, body: tree.Concatenation) -> list[str]:
        """The lines of a function in which what is required and undefined prints `undefstr`."""
        return self._writer(self, insists=True).function(body)

    def variable_value(self, definition: tree.Definition) -> str:
        """The sort key and the label are never undefined, unless the style says that they are."""
        value = definition.value
        if definition.name in ("sortkey", "citelabel") and isinstance(value, tree.Concatenation):
            code = self.call(self.define(self.entry_template(value)))
            return f"{code} or {self.style.options['undefstr']!r}"
        return self.visit(value)

    def text(self, node: tree.Node) -> str:
        code = self.visit(node)
        return self.to_text(code) if self.may_be_structured(node) else code

    def shortened(self, code: str) -> str:
        """Python's parser limits how deep an expression may be."""
        return (
            code if len(code) < _LONGEST_EXPRESSION else self.call(self.define([f"return {code}"]))
        )

    # Visits

    def visit_literal(self, node: tree.Literal) -> str:
        return repr(node.text)

    def visit_current(self, node: tree.Current) -> str:
        return self.items.get(node, NOTHING)

    def visit_placeholder(self, node: tree.Placeholder) -> str:
        return self.visit(node.value)

    def visit_choose(self, node: tree.Choose) -> str:
        if isinstance(node.test, tree.Literal):
            return self.visit((node.yes or node.test) if node.test.text else node.no)
        if node.yes is None:
            return self.shortened(f"({self.visit(node.test)} or {self.visit(node.no)})")
        yes, test, no = map(self.visit, (node.yes, node.test, node.no))
        return self.shortened(f"({yes} if {test} else {no})")

    def visit_concatenation(self, node: tree.Concatenation) -> str:
        if self._is_one_value(node):
            return self._one_value(node)
        key = (node, tuple(self.items.values()))
        if key not in self._calls:
            writer = self._writer(self, insists=False)
            lines = writer.choice(node) if self.may_be_structured(node) else writer.function(node)
            self._calls[key] = self.call(self.define(lines))
        return self._calls[key]

    def _is_one_value(self, cell: tree.Concatenation) -> bool:
        """Whether it prints one value, or the first of several. That takes no statements."""
        match printed(cell):
            case [tree.Alternatives() as block]:
                return not self.trace(block, None) and all(map(self._is_one_value, block.cells))
            case parts:
                return len(parts) == 1

    def _one_value(self, cell: tree.Concatenation) -> str:
        (part,) = printed(cell)
        choices = part.cells if isinstance(part, tree.Alternatives) else (part,)
        code = " or ".join(map(self.visit, choices))
        code = f"({code})" if len(choices) > 1 else code
        test = " and ".join(self.visit(p) for p in cell.parts if isinstance(p, tree.Condition))
        return self.shortened(f"({code} if {test} else {NOTHING})" if test else code)

    def visit_condition(self, node: tree.Condition) -> str:
        return f"{'not ' * node.negated}{self.visit(node.test)}"

    def visit_join(self, node: tree.Join) -> str:
        if len(node.parts) == 1:
            return self.text(node.parts[0])
        lines = [f"out = {self.text(node.parts[0])}"]
        for part in node.parts[1:]:
            longer = self._writer(self, insists=False).joined(node.separator, part)
            lines += [f"if part := {self.text(part)}:", f"    out = {longer} if out else part"]
            lines += _indented(self.size_check())
        return self.call(self.define([*lines, "return out"]))


class _Writer:
    """The statements of one function."""

    state: tuple[str, ...] = ("out", "end")

    def __init__(self, lowering: Lowering, *, insists: bool) -> None:
        self._lowering = lowering
        self._insists = insists

    def function(self, body: tree.Concatenation) -> list[str]:
        start = [f"out = {NOTHING}"]
        if self._insists:
            return [*start, *self._parts(body, {}, NOTHING), "return out"]
        test, values = self._test(body)
        lines = [*start, *self._parts(body, values, NOTHING), "return out"]
        return [f"if not ({test}):", f"    return {NOTHING}", *lines] if test else lines

    def choice(self, body: tree.Concatenation) -> list[str]:
        """For a template that is one block, whose value keeps its structure if it is a list."""
        (part,) = printed(body)
        test, _ = self._test(body)
        lines = [f"if not ({test}):", f"    return {NOTHING}"] if test else []
        assert isinstance(part, tree.Alternatives)
        for number, cell in enumerate(part.cells):
            trace = self._lowering.trace(part, number)
            if cell.parts and not printed(cell):  # Conditions alone choose to print nothing.
                lines += _branches(self._test(cell)[0], [*trace, f"return {NOTHING}"], [])
            else:
                value = self._lowering.visit(cell)
                lines += _branches(f"value := {value}", [*trace, "return value"], [])
        return [*lines, *self._lowering.trace(part, None), f"return {NOTHING}"]

    def joined(self, separator: str, part: tree.Node) -> str:
        """Code for `out`, the separator and `part`, which has this node's value."""
        if starts_with_punctuation(separator):
            return f"out + {self._lowering.punctuation(separator, 'out')} + part"
        return f"out + {separator!r} + part"

    def _test(self, cell: tree.Concatenation) -> tuple[str, dict[tree.Node, str]]:
        """Code that tells whether a cell can be printed, and the names that it gives the values."""
        tests: list[str] = []
        values: dict[tree.Node, str] = {}
        for part in sorted(cell.parts, key=lambda part: not isinstance(part, tree.Condition)):
            if isinstance(part, tree.Condition):
                tests.append(self._lowering.visit(part))
            elif isinstance(part, tree.Placeholder):
                values[part] = self._lowering.name("value")
                tests.append(f"({values[part]} := {self._lowering.visit(part)})")
        return " and ".join(tests), values

    def _parts(
        self, cell: tree.Concatenation, values: dict[tree.Node, str], before: str
    ) -> list[str]:
        """Statements that print a cell. `before` is the code for the value just before it."""
        lines: list[str] = []
        pending: list[str] = []

        def flush() -> None:
            lines.extend(
                [f"out += {' + '.join(pending)}", *self._lowering.size_check()] if pending else []
            )
            pending.clear()

        for part in printed(cell):
            if isinstance(part, tree.Literal):
                code, before = self._literal(part.text, before)
                pending.append(code)
            elif part in values:
                pending.append(self._value(part, values[part], before, lines))
                before = values[part]
            else:
                flush()
                lines += [f"end = {before}"] * (before != "end") + self._unsettled(part)
                before = "end"
            if len(pending) > 8:
                flush()
        flush()
        return lines + [f"end = {before}"] * (before != "end")

    def _literal(self, text: str, before: str) -> tuple[str, str]:
        """The code for the style's own text, and for what then counts as the value before."""
        if before == NOTHING:
            return repr(text), NOTHING
        if not text.strip("}"):
            return repr(text), f"closed({before})"
        is_punctuation = starts_with_punctuation(text)
        return self._lowering.punctuation(text, before) if is_punctuation else repr(text), NOTHING

    def _value(self, part: tree.Node, name: str, before: str, lines: list[str]) -> str:
        if self._lowering.may_be_structured(part):
            lines.append(f"{name} = {self._lowering.to_text(name)}")
        can_repeat = before != NOTHING and self._lowering.may_start_with_punctuation(part)
        return f"punctuated({name}, {before})" if can_repeat else name

    def _unsettled(self, part: tree.Node) -> list[str]:
        """A block, or a required value of an entry's template."""
        if isinstance(part, tree.Alternatives):
            return self._cells(part, 0)
        assert isinstance(part, tree.Placeholder)
        cell = tree.Concatenation((part,))
        test, values = self._test(cell)
        return _branches(test, self._parts(cell, values, "end"), self._missing(part))

    def _cells(self, block: tree.Alternatives, number: int) -> list[str]:
        """Print the first cell from this one on that has all its values, and yields some text."""
        trace = self._lowering.trace
        if number == len(block.cells):
            return trace(block, None) + (self._missing(block) if block.required else [])
        cell = block.cells[number]
        test, values = self._test(cell)
        lines, otherwise = self._parts(cell, values, "end"), self._cells(block, number + 1)
        if not cell.parts:
            return otherwise
        if not _may_be_blank(cell):
            return _branches(test, trace(block, number) + lines, otherwise)
        old = {name: self._lowering.name(name) for name in self.state}
        undo = [*(f"{name} = {saved}" for name, saved in old.items()), *otherwise]
        return [
            *(f"{saved} = {name}" for name, saved in old.items()),
            *_branches(test, lines, []),
            *_branches(f"is_blank_after(out, {old['out']})", undo, trace(block, number)),
        ]

    def _missing(self, part: tree.Placeholder | tree.Alternatives) -> list[str]:
        if not self._insists:
            return [f"return {NOTHING}"]
        mark = self._lowering.style.options["undefstr"]
        return [f"out += {mark!r}", f"end = {NOTHING}", self._lowering.report_missing(part)]


class _MergingWriter(_Writer):
    """For `merge_punctuation`: each piece that may start with a mark looks at the text so far."""

    state = ("out",)

    def joined(self, separator: str, part: tree.Node) -> str:
        code = (
            self._extended("out", repr(separator), tree.Literal(separator)) if separator else "out"
        )
        return self._extended(code, "part", part)

    def _parts(
        self, cell: tree.Concatenation, values: dict[tree.Node, str], before: str
    ) -> list[str]:
        lines: list[str] = []
        lowering, code = self._lowering, "out"
        for part in (*printed(cell), None):
            is_settled = isinstance(part, tree.Literal) or part in values
            if code != "out" and (not is_settled or len(code) > _LONGEST_EXPRESSION):
                lines, code = [*lines, f"out = {code}", *lowering.size_check()], "out"
            if isinstance(part, tree.Literal):
                code = self._extended(code, repr(part.text), part)
            elif part and is_settled:
                text = lowering.to_text if lowering.may_be_structured(part) else str
                code = self._extended(code, text(values[part]), part)
            elif part:
                lines += self._unsettled(part)
        return lines

    def _extended(self, code: str, piece: str, node: tree.Node) -> str:
        if not self._lowering.may_start_with_mark(node):
            return f"{code} + {piece}"
        return f"merged({code}, {piece}, {self._lowering.style.options['punctuation_in_quotes']})"


def _may_be_blank(cell: tree.Concatenation) -> bool:
    """Whether it has only blocks and spaces. The spaces between empty blocks are not text."""
    parts = [p for p in printed(cell) if not (isinstance(p, tree.Literal) and p.text.isspace())]
    return bool(parts) and all(isinstance(part, tree.Alternatives) for part in parts)


def _branches(test: str, yes: list[str], no: list[str]) -> list[str]:
    if not test:
        return yes
    lines = [f"if {test}:", *_indented(yes or ["pass"])]
    is_one_if = (
        no and no[0].startswith("if ") and all(line.startswith((" ", "el")) for line in no[1:])
    )
    if is_one_if:
        return [*lines, f"el{no[0]}", *no[1:]]
    return [*lines, "else:", *_indented(no)] if no else lines


def _indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]
