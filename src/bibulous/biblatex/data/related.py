"""Lists related entries as copies, whose options can differ from those of the original."""

from bibulous.biblatex.control.file import ControlFile
from bibulous.biblatex.data.catalogue import Catalogue
from bibulous.biblatex.data.dependencies import references
from bibulous.biblatex.entries import Separated, TypedEntry
from bibulous.biblatex.hashes import md5
from bibulous.diagnostics.report import Report

_HIDDEN = {"skipbib": "true", "skipbiblist": "true"}
DATA_ONLY = _HIDDEN | {"skiplab": "true", "uniquename": "false", "uniquelist": "false"}


class RelatedCopies:
    def __init__(
        self,
        control: ControlFile,
        catalogue: Catalogue,
        listed: dict[str, TypedEntry],
        report: Report,
    ) -> None:
        self._options = control.options
        self._catalogue = catalogue
        self._listed = listed
        self._report = report
        self._done: set[TypedEntry] = set()
        self._copies: dict[TypedEntry, list[TypedEntry]] = {}

    def add(self) -> None:
        """Add the copies to the list, and make each `related` field name them."""
        for first in [entry for entry in self._listed.values() if "related" in entry.fields]:
            for _ in references([first], "related", self._copies_for, self._report):
                pass
            while self._copies:
                entry, copies = self._copies.popitem()
                if copies:
                    entry.fields["related"] = Separated(tuple(copy.key for copy in copies))

    def _copies_for(self, entry: TypedEntry) -> list[TypedEntry]:
        if entry in self._done:
            return []
        self._done.add(entry)
        found = (self._copy(key, entry) for key in entry.values("related"))
        return self._copies.setdefault(entry, list(filter(None, found)))

    def _copy(self, key: str, referrer: TypedEntry) -> TypedEntry | None:
        # The key is that of a copy if the referrer's original came first. Biber copies it again.
        original = self._listed.get(key) or self._catalogue.find(key)
        if original is None or self._is_copy_of_copy(original):
            return original
        copy_key = md5(key)
        if copy_key not in self._listed:
            copy = original.copy(copy_key, self._options.of_type(original.type))
            copy.set_options(self._copy_options(original, referrer))
            self._listed[copy_key] = copy
        return self._listed[copy_key]

    def _is_copy_of_copy(self, entry: TypedEntry) -> bool:
        """Copying these too would make the number of copies grow with the square of a chain."""
        source = self._listed.get(entry.copy_of or "")
        return bool(source and source.copy_of)

    def _copy_options(self, original: TypedEntry, referrer: TypedEntry) -> dict[str, str]:
        if "relatedoptions" not in referrer.fields:
            return original.own_options | DATA_ONLY
        chosen = self._catalogue.reader.options(referrer, "relatedoptions")
        return chosen | _HIDDEN if original.key in self._listed else chosen
