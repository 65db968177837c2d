"""Builds each example in a copy of its folder, by the command that examples/README.md gives."""

import re
import shutil
import struct
import sys
import unicodedata

import pytest
from harness import ROOT

from bibulous.files.lookup import built_in_styles

EXAMPLES = ROOT / "examples"
GALLERY = ROOT / "docs" / "gallery"
COMMANDS = dict(
    re.findall(r"(?m)^\| \[(\w+)\].* `(.*)` \|$", (EXAMPLES / "README.md").read_text("utf-8"))
)
LEFTOVERS = shutil.ignore_patterns("*.bbl", "*.blg", "*.pdf", "*.fdb_latexmk")


@pytest.fixture
def typeset(folder):
    """The text of an example's PDF, on one line."""

    def typeset(name):
        shutil.copytree(EXAMPLES / name, folder.path, dirs_exist_ok=True, ignore=LEFTOVERS)
        run = folder.spawn("sh", "-c", COMMANDS[name])
        assert run.status == 0, run.out[-3000:] + run.err
        logs = [log.read_text("utf-8") for log in folder.path.glob("*.blg")]
        assert logs
        assert all("This is Bibulous" in log for log in logs)
        assert not any("Warning--" in log or "> WARN" in log for log in logs), logs
        (pdf,) = folder.path.glob("*.pdf")
        assert "LaTeX Warning" not in pdf.with_suffix(".log").read_text("latin-1")
        text = folder.spawn("pdftotext", "-layout", pdf, "-").out
        return " ".join(unicodedata.normalize("NFKC", text).split())

    return typeset


def test_the_readme_lists_every_example():
    assert set(COMMANDS) == {path.name for path in EXAMPLES.iterdir() if path.is_dir()}


def test_the_paper_needs_no_tex(folder, monkeypatch):
    shutil.copytree(EXAMPLES / "paper", folder.path / "examples" / "paper", ignore=LEFTOVERS)
    monkeypatch.setenv("PATH", "")
    build = folder.job(name="examples/paper/paper")
    assert (build.status, build.codes, build.keys) == (0, [], ["shannon", "erdos", "cover"])
    assert build.texts[2] == (
        r"T. M. Cover and J. A. Thomas, \emph{Elements of Information Theory}, 2nd ed. "
        "(Wiley, 2006)."
    )


@pytest.mark.tex
@pytest.mark.parametrize(
    ("name", "passages"),
    [
        ("paper", ["one paper [1]", "[1] C. E. Shannon, “A Mathematical Theory"]),
        ("latexmk", ["1950 [1].", "[1] A. M. Turing, “Computing machinery and intelligence,”"]),
        (
            "biblatex",
            [
                "letters (Einstein 1905a; Einstein 1905b)",
                "(M. Curie 1903; P. Curie 1895)",
                "In: Complexity of Computer Computations. Ed. by Raymond E. Miller",
            ],
        ),
        ("make", ["1950 [1].", "[1] Alan M. Turing. Computing machinery and intelligence. Mind"]),
        (
            "thesis",
            [
                "Darwin (1859) explained",
                "(Mendel, 1866), though Mendel was",
                "(Watson & Crick, 1953a,b). Franklin & Gosling (1953)",
                "Mendel, G. (1866). Versuche über Pflanzen-Hybriden.",
            ],
        ),
        (
            "glossary",
            [
                "A ligature joins two letters, while kerning only",
                "Glossary DPI Short for dots per inch: the resolution of a printer. kerning A",
                "two or more letters. Compare kerning. 1",
            ],
        ),
        ("annotated", ["Addison-Wesley, 1975. Essays on why", "it is stored. [Dij68] E. W."]),
        (
            "scripted",
            [
                "[1] Aristotle, Physics (4th century BCE). [2] Archimedes",
                "[3] Ptolemy, Almagest (2nd century).",
                "[5] Isaac Newton, Principia (17th century).",
            ],
        ),
        (
            "acs",
            [
                "(1) Lewis, G. N. The Atom and the Molecule. J. Am. Chem. Soc. 1916, 38 (4), "
                "762–785. DOI: 10.1021/ja02261a002 (2)",
                "Chemical Bond, 3rd ed.; Cornell University Press: Ithaca, NY, 1960.",
                "Ph.D. Dissertation, Princeton University, Princeton, NJ, 1942.",
                "(4) Dunning, T. H., Jr.; Hay, P. J. Gaussian",
                "Schaefer, H. F., III, Ed.; Modern Theoretical Chemistry 3; Plenum Press: "
                "New York, 1977; pp 1–27.",
                "Polymers. U.S. Patent 2,230,654, 1941.",
                "Nature 1985, 318 (6042),",
                "Illustrations; ORNL-3794; Oak Ridge",
                "Book. https://webbook.nist.gov/chemistry/ (accessed 2024-05-17).",
                "(10) Coghill, A. M.; Garson, L. R., Eds. The ACS Style Guide:",
            ],
        ),
    ],
)
def test_an_example_typesets(typeset, name, passages):
    page = typeset(name)
    assert [passage for passage in passages if passage not in page] == [], page


@pytest.mark.tex
def test_the_multilingual_lists_follow_their_alphabets(typeset):
    lists = typeset("multilingual").split("Telefonbuchsortierung")
    assert [" ".join(re.findall(r"\] (\w+),", text)) for text in lists] == [
        "Andrić Čapek Goethe Goldoni Gödel Lagerlöf Mulisch Müller Zola Ångström Ørsted",
        "Andrić Ångström Čapek Gödel Goethe Goldoni Lagerlöf Müller Mulisch Ørsted Zola",
    ]


@pytest.mark.tex
def test_the_gallery_is_made_by_its_command(folder):
    run = folder.spawn(sys.executable, GALLERY / "make.py", "pictures")
    assert run.status == 0, run.err
    pictures = sorted((folder.path / "pictures").iterdir())
    assert [p.name for p in pictures] == sorted(p.name for p in GALLERY.glob("*.png"))
    for picture in pictures:
        width, height = struct.unpack(">II", picture.read_bytes()[16:24])
        assert 600 < width < 1000
        assert 100 < height < 1500


def test_the_gallery_shows_every_built_in_style():
    shown = re.findall(r"\(gallery/(.*)\.png\)", (ROOT / "docs" / "styles.md").read_text("utf-8"))
    assert sorted(shown) == sorted(built_in_styles())
