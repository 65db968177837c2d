import pytest
from harness import aux_file


@pytest.fixture(scope="session")
def both_ways():
    """A template's own result, and that of its compiled style when `run(folder)` runs it."""

    def both_ways(folder, bib, style, run, cite="*"):
        direct = folder.build(bib, style, "--strict", cite=cite)
        name = "style" if "\n" in style else style
        compiled = folder.run("style", "compile", name, "-o", "classic")
        assert (compiled.status, compiled.err) == (0, "")
        folder.write("paper.aux", aux_file(cite, "classic"))
        classic = run(folder)
        assert classic.status == 0, classic.out
        return direct, classic

    return both_ways
