"""CSL's item types and variables, under the names that `bibulous-imported.bst` gives them."""


def _pairs(table: str) -> dict[str, str]:
    """Each word is `CSL's=ours`, or a name that both use."""
    return {word.partition("=")[0]: word.rpartition("=")[2].lower() for word in table.split()}


KINDS = _pairs(
    """article-journal=article book chapter=incollection paper-conference=inproceedings thesis
    report webpage=online entry-encyclopedia=inreference article-magazine=magazine
    article-newspaper=newspaper article=preprint periodical review pamphlet=booklet
    manuscript=unpublished speech=talk dataset software patent standard graphic=artwork song=audio
    motion_picture=movie performance personal_communication=letter legal_case=jurisdiction
    legislation treaty=legal document=misc"""
)
"""The item types that an entry can have, each with the name of its template."""

NAMES = _pairs("author editor translator director container-author=bookauthor")
DATES = _pairs("issued accessed event-date=event original-date=original")
"""Each has variables such as `issued_year`."""
TEXTS = _pairs(
    """title title-short=shorttitle container-title=container container-title-short=short_container
    volume-title=volume_title original-title=origtitle collection-title=series
    collection-number=series_number volume issue number page=pages page-first=startpage edition
    chapter-number=chapter part=lone_part part-number=lone_part number-of-pages=pagetotal
    number-of-volumes=volumes version publisher publisher-place=address jurisdiction=patent_region
    original-publisher=origpublisher original-publisher-place=origlocation genre status=pubstate
    event=eventtitle event-title=eventtitle event-place=venue note abstract annote keyword=keywords
    DOI URL ISBN ISSN PMID PMCID call-number=library language=langid citation-key=citekey
    citation-label=citealpha citation-number=sortnum year-suffix=year_letter
    shortTitle=shorttitle journalAbbreviation=short_container"""
)
SHORT_FORMS = {"title": "short_title", "container": "short_container"}
"""Each falls back on the long form."""

ABSENT = frozenset(
    """archive archive_collection archive_location archive-place authority dimensions division
    medium part-title references reviewed-genre reviewed-title scale source
    first-reference-note-number locator printing printing-number section supplement
    supplement-number volume-title-short collection-title-short available-date submitted container
    chair collection-editor compiler composer contributor curator editorial-director
    editor-translator executive-producer guest host illustrator interviewer narrator organizer
    original-author performer producer recipient reviewed-author script-writer
    series-creator""".split()
)
"""CSL's other variables, which no entry has."""
