"""What BibTeX offers to the functions in this package.

They are never run as Python. `stack/` translates those that a style uses into the stack language,
so they keep to a subset of Python:

- Values are `str`, `int`, `bool` and `list[str]`, and a variable keeps its type.
- Statements are assignments, calls, `if`, `while`, `for` and `return`. There is no recursion.
- Text is indexed and measured in bytes, though `for` takes whole characters. An index past the end
  gives the empty text. Only a constant index into a text may be negative.
- The methods of text and lists are the functions in `strings.py` and `lists.py`.
- A module's constants, and the attributes of `style`, are written into the code. A branch that they
  rule out is dropped. A dictionary has only `get(key, default)`.
- The annotated attributes of a class are variables that keep their values between calls.
"""

from typing import TYPE_CHECKING, Protocol, cast

if TYPE_CHECKING:
    from bibulous.engines.template.to_bst.constants import StyleConstants


class PerEntry:
    """The variables of a subclass have a value for each entry, of at most `entry_max` bytes."""


class BuiltIns(Protocol):
    """`text_length` stands for `text.length$`, and so on."""

    cite: str
    entry_max: int
    preamble: str
    sort_key: str
    type: str

    def field(self, name: str) -> str: ...
    def change_case(self, text: str, form: str) -> str: ...
    def newline(self) -> None: ...
    def purify(self, text: str) -> str: ...
    def text_length(self, text: str) -> int: ...
    def warning(self, text: str) -> None: ...
    def width(self, text: str) -> int: ...
    def write(self, text: str) -> None: ...


bibtex = cast(BuiltIns, None)
style = cast("StyleConstants", None)
