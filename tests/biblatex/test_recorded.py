"""Documents of our own, against what Biber wrote for them. This needs no TeX.

To record one again, run `pdflatex NAME` and `biber NAME` in `recorded/`, and keep the `.bcf` and
the `.bbl`. They are from Biber 2.18, unless the name says otherwise: `versions.tex` is recorded
with each version of Biber and its biblatex, as in `pdflatex -jobname versions-2.21 versions`.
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


@pytest.mark.parametrize("name", ["versions-2.18", "versions-2.21"])
def test_the_control_file_decides_which_biber_is_followed(paper, recorded, name):
    for file in ("versions.bib", f"{name}.bcf"):
        shutil.copy(recorded / file, paper.folder.path)
    outcome = paper.run(name, stem=name)
    assert (outcome.status, outcome.codes) == (0, [])
    assert differences((recorded / f"{name}.bbl").read_text("utf-8"), outcome.bbl) == []
