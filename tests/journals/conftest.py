import pytest

STYLE = """<?xml version="1.0" encoding="utf-8"?>
<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0" {attributes}>
<info><title>Moss Letters</title><id>moss-letters</id><updated>2024-01-02T00:00:00Z</updated></info>
{macros}
{citation}
<bibliography {options}>{sort}<layout>
{layout}
</layout></bibliography>
</style>
"""
NUMBERS = """<citation><layout prefix="[" suffix="]" delimiter=",">
<text variable="citation-number"/></layout></citation>"""


@pytest.fixture
def csl():
    def csl(layout, macros="", citation=NUMBERS, options="", sort="", attributes=""):
        return STYLE.format(**locals())

    return csl


@pytest.fixture
def cite(folder, csl):
    """Runs a job with a CSL style that has this layout."""

    def cite(layout, bib, *flags, **parts):
        folder.write("moss.csl", csl(layout, **parts))
        return folder.build(f"{bib}\n\n", "moss.csl", *flags)

    return cite
