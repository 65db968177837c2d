"""Lists related entries as copies, whose options can differ from those of the original."""

from collections.abc import Iterator

from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.data.catalogue import Catalogue
from bibulous.biblatex.entries import Separated, TypedEntry
from bibulous.biblatex.hashes import md5

_HIDDEN = {"skipbib": "true", "skipbiblist": "true", "dataonly": "false"}
DATA_ONLY = _HIDDEN | {"skiplab": "true", "uniquename": "false", "uniquelist": "false"}


class RelatedCopies:
    def __init__(
        self, control: ControlFile, catalogue: Catalogue, listed: dict[str, TypedEntry]
    ) -> None:
        self._options = control.options
        self._catalogue = catalogue
        self._listed = listed
        self._copies: dict[str, TypedEntry] = {}

    def add(self) -> None:
        """Add the copies to the list, and make each `related` field name them."""
        for first in [entry for entry in self._listed.values() if "related" in entry.fields]:
            path = [self._link(first)]  # Not a recursion, since a chain may be of any length.
            while path:
                if copy := next(path[-1], None):
                    path.append(self._link(copy))
                else:
                    path.pop()

    def _link(self, entry: TypedEntry) -> Iterator[TypedEntry]:
        """Link an entry to its copies. Yields each new one, to be linked before this goes on.

        An entry is copied only once, so entries may be related to each other.
        """
        keys = []
        # The key is that of a copy if this entry's original came first. Biber copies it again.
        found = (self._copies.get(k) or self._catalogue.find(k) for k in entry.values("related"))
        for original in filter(None, found):
            key = original.key if self._is_copy_of_copy(original) else md5(original.key)
            keys.append(key)
            if key not in self._copies:
                yield self._copy(original, key, entry)
        if keys:
            entry.fields["related"] = Separated(tuple(keys))
            self._listed |= {key: self._copies[key] for key in keys}

    def _copy(self, original: TypedEntry, key: str, referrer: TypedEntry) -> TypedEntry:
        copy = self._copies[key] = original.copy(key, self._options.of_type(original.type))
        copy.set_options(self._copy_options(original, referrer))
        return copy

    def _is_copy_of_copy(self, entry: TypedEntry) -> bool:
        """Copying these too would make the number of copies grow with the square of a chain."""
        return entry.copy_of in self._copies

    def _copy_options(self, original: TypedEntry, referrer: TypedEntry) -> dict[str, str]:
        if "relatedoptions" not in referrer.fields:
            return original.own_options | DATA_ONLY
        chosen = self._catalogue.reader.options(referrer, "relatedoptions")
        return chosen | _HIDDEN if original.key in self._listed else chosen
