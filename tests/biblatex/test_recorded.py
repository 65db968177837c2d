"""Documents of our own, against what Biber 2.18 wrote for them. This needs no TeX.

To record one again, run `pdflatex NAME` and `biber NAME` in `recorded/`, and keep the `.bcf` and
the `.bbl`.
"""

import shutil

import pytest
from biblatex_harness import differences


@pytest.mark.parametrize("name", ["authoryear", "alphabetic"])
def test_a_recorded_document_gives_what_biber_gave(paper, recorded, name):
    for file in ("refs.bib", f"{name}.bcf"):
        shutil.copy(recorded / file, paper.folder.path)
    outcome = paper.run(name, stem=name)
    assert outcome.status == 0
    assert len(outcome.entries) >= 3
    assert differences((recorded / f"{name}.bbl").read_text("utf-8"), outcome.bbl) == []
    assert "\\preamble{%\n\\providecommand{\\moss}{moss}%\n}" in outcome.bbl
