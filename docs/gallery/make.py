"""Typesets the pictures of docs/styles.md and the README: `python docs/gallery/make.py [FOLDER]`.

It needs Bibulous, pdflatex and pdftoppm. The pictures go beside this file unless a folder is given.
"""

import shutil
import struct
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

from bibulous.files.lookup import built_in_styles

HERE = Path(__file__).resolve().parent
STYLES = HERE.parents[1] / "src" / "bibulous" / "styles"
PAPER = HERE.parents[1] / "examples" / "paper"

# The standalone class makes the page as large as what is on it, so nothing is left to crop.
DOCUMENT = r"""\documentclass[border=10pt]{standalone}
\usepackage[T1]{fontenc}
\usepackage{lmodern, url}
\usepackage[%(natbib)s]{natbib}
\renewcommand{\bibsection}{}
\setlength{\bibsep}{3pt}
\urlstyle{same}
\begin{document}
\begin{minipage}{%(width)s}
%(text)s
\bibliography{refs}
\end{minipage}
\end{document}
"""
CITATIONS = r"""\citet{erdos1959} wrote on graphs. Others wrote on light and motion
\citep{einstein1905light,einstein1905relativity}, and on sums \citep{graham1994}.\bigskip"""
NUMBERED_CITATIONS = CITATIONS.replace(r"\citet", r"Erdős and Rényi~\cite")
AUTHOR_YEAR_STYLES = ("bibulous-apa", "bibulous-authoryear", "bibulous-chicago")


def draw(picture: Path, style: Path, database: Path, **settings: str) -> None:
    """Typeset every entry of the database. `settings` fill the gaps in DOCUMENT."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(style, folder / "style.bst")
        shutil.copy(database, folder / "refs.bib")
        (folder / "page.tex").write_text(DOCUMENT % settings, encoding="utf-8")
        (folder / "page.aux").write_text("\\citation{*}\n\\bibstyle{style}\n\\bibdata{refs}\n")
        run(folder, sys.executable, "-m", "bibulous", "page")
        for _ in range(2):
            run(folder, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "page")
        run(folder, "pdftoppm", "-gray", "-r", "130", "-singlefile", "page.pdf", "page")
        picture.write_bytes(small_png((folder / "page.pgm").read_bytes()))


def small_png(pgm: bytes) -> bytes:
    """Convert to a PNG of 16 greys: enough for text, and a quarter of the size of pdftoppm's."""
    _, size, _, pixels = pgm.split(b"\n", 3)
    width, height = map(int, size.split())
    greys = pixels.hex()[::2]  # The upper four bits of each pixel.
    rows = (greys[at : at + width] + "0" * (width % 2) for at in range(0, len(greys), width))
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 4, 0, 0, 0, 0),
        b"IDAT" + zlib.compress(b"".join(b"\0" + bytes.fromhex(row) for row in rows), 9),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


def run(folder: Path, *command: str) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed:\n{(done.stdout + done.stderr).decode(errors='replace')}")


def main(target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for style in (STYLES / f"{name}.bst" for name in built_in_styles()):
        is_author_year = style.stem in AUTHOR_YEAR_STYLES
        draw(
            target / f"{style.stem}.png",
            style,
            STYLES / "sample.bib",
            natbib="round" if is_author_year else "numbers",
            text=CITATIONS if is_author_year else NUMBERED_CITATIONS,
            width="15cm",
        )
    paper = PAPER / "short.bst", PAPER / "refs.bib"
    draw(target / "readme.png", *paper, natbib="numbers", text="", width="12cm")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else HERE)
