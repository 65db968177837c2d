"""What a style of either kind must offer."""

from collections.abc import Callable

from bibulous.bib.model import BibDatabase, ReadOptions
from bibulous.hints import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from bibulous.latex.log import LatexLog


class Document(NamedTuple):
    """What a style may ask about the job, beyond its entries."""

    citing_pages: Callable[[], dict[str, list[str]]] = dict
    """For each folded key, the pages that cite it."""
    language: Callable[[], str] = str
    """The main language, as babel or polyglossia names it. Empty if it is unknown."""
    log: "LatexLog | None" = None


class Style(Protocol):
    """A style tells the reader what it needs, then turns entries into text."""

    @property
    def files(self) -> list[str]:
        """The paths of the files that a user may edit, with those that they extend."""

    @property
    def read_options(self) -> ReadOptions: ...

    @property
    def wants_extract(self) -> bool:
        """Whether the job also writes a database of the cited entries."""

    def format(self, database: BibDatabase, document: Document) -> str:
        """The text of the `.bbl`."""
