"""What users wrote for a release, or stored with it, keeps working.

`released/` holds their side, and `released/expected.json` what release 1.0.0 made of it.
`released/names-1-1.json` has the names that the built-in styles of release 1.1 defined.
"""

import json
import re
import shutil
import sys
from pathlib import Path

import pytest
from harness import ROOT, aux_file

from bibulous.diagnostics.codes import CODES
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.engines.template.released import with_released_styles
from bibulous.engines.template.syntax.layout import read_layouts
from bibulous.files.lookup import BUILT_IN_STYLES

RELEASED = ROOT / "tests" / "released"
EXPECTED = json.loads((RELEASED / "expected.json").read_text(encoding="utf-8"))
NAMES = json.loads((RELEASED / "names-1-1.json").read_text(encoding="utf-8"))
STYLES = "alpha apa authoryear ieee numeric vancouver".split()
# These have the same value in today's styles, so a file that uses them gets today's text.
KEPT = "title booktitle journal address school primaryclass langid year month day".split()


@pytest.fixture(autouse=True)
def files(folder):
    shutil.copytree(RELEASED, folder.path, dirs_exist_ok=True)
    folder.write("paper.aux", aux_file(style="copy-of-numeric"))


def test_a_program(folder):
    assert folder.spawn(sys.executable, "program.py") == (0, "", "")


@pytest.mark.parametrize("style", EXPECTED["items"])
def test_a_style_gives_the_same_items(folder, style):
    folder.write("paper.aux", aux_file(style=style))
    assert list(map(list, folder.job().items)) == EXPECTED["items"][style]


def test_a_database_that_bibulous_wrote_opens_completely(folder):
    assert json.loads(folder.run("export", "written.bib").out) == EXPECTED["export"]
    assert folder.run("format", "--check", "written.bib").status == 0


@pytest.mark.parametrize("command", EXPECTED["commands"])
def test_a_command_line(folder, command):
    assert folder.run(*command.split()).status == 0


def test_message_codes_and_their_json(folder):
    assert set(EXPECTED["codes"].split()) <= set(CODES)
    (message,) = json.loads(folder.run("check", "--json", "-", stdin=b"@misc{a,,}\n").out)
    assert message.keys() >= {"file", "line", "column", "severity", "code", "message", "fix"}


def variables(path):
    specials = Path(path).read_text(encoding="utf-8").partition("\nSPECIAL-TEMPLATES:")[2]
    return set(re.findall(r"(?m)^(\w+)(?:\.n)? += ", re.split(r"\n[A-Z]{4}", specials)[0]))


def with_changes(folder, style, changes):
    """A job with the built-in style, and one with the copy that release 1.0 made of it."""
    folder.write("mine.bst", changes)
    results = []
    for name in (f"bibulous-{style}", f"copy-of-{style}"):
        folder.write("paper.aux", aux_file(style=f"{name},mine"))
        results.append(folder.job())
    return results


def text_of(folder, style, changes):
    """The name of the text that the style and its changes are read with: old or new."""
    folder.write("mine.bst", changes)
    check = folder.run("style", "check", f"bibulous-{style},mine")
    assert check.status == 0, check.out
    return "old" if "[released-style]" in check.out else "new"


@pytest.mark.parametrize("style", STYLES)
def test_the_kept_text_is_the_released_one(style):
    kept = Path(BUILT_IN_STYLES, "released", f"bibulous-{style}.bst")
    assert kept.read_bytes() == (RELEASED / f"copy-of-{style}.bst").read_bytes()


@pytest.mark.parametrize("style", STYLES)
def test_each_variable_can_be_used_and_redefined(style):
    """The choice of text is made for each variable alone, without compiling the style."""
    path = Path(BUILT_IN_STYLES, f"bibulous-{style}.bst")
    names = variables(RELEASED / f"copy-of-{style}.bst") - {"citelabel", "sortkey"}
    assert len(names) > 30

    def is_old(changes):
        sources = [Source(str(path), path.read_bytes()), Source("mine.bst", changes.encode())]
        return Path(with_released_styles(sources, Report())[0].name).parent.name == "released"

    for use in ("misc = <{}>", "misc = [<title.exists( {} )>]", "VARIABLES:\nv = entry['{}']"):
        assert {name for name in names if not is_old(use.format(name))} == names & set(KEPT)
    for line in (
        "SPECIAL-TEMPLATES:\n{} = x",
        "SPECIAL-TEMPLATES:\n{}.n = x",
        "VARIABLES:\n{} = 1",
    ):
        assert {name for name in names if not is_old(line.format(name))} == names & set(KEPT[:-3])


@pytest.mark.parametrize("style", STYLES)
def test_all_variables_have_their_released_values(folder, style):
    names = sorted(variables(RELEASED / f"copy-of-{style}.bst"))
    template = " / ".join(f"[<{name}>]" for name in names)
    new, old = with_changes(folder, style, f"article = {template}\nbook = article\nmisc = article")
    assert (new.status, new.items, new.codes[0]) == (0, old.items, "released-style")


@pytest.mark.parametrize("style", STYLES)
def test_the_variables_that_are_kept_have_their_released_values(folder, style):
    folder.write(
        "refs.bib",
        """@misc{a, title = {T}, subtitle = {S}, booktitle = {B}, booksubtitle = {C},
            journaltitle = {J}, location = {L}, institution = {I}, eprintclass = {math},
            language = {german}, date = {2001-02-03}}""",
    )
    names = sorted(variables(RELEASED / f"copy-of-{style}.bst") & set(KEPT))
    template = " / ".join(f"<{name}>" for name in names).replace("month", "month.monthname()")
    new, old = with_changes(folder, style, f"misc = {template}")
    assert (new.texts, new.codes) == (old.texts, [])


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", ["title", "booktitle", "journal", "school"])
def test_a_kept_variable_can_be_redefined(folder, style, name):
    folder.write(
        "refs.bib",
        """@article{a, author = {A}, title = {T}, journal = {J}, year = 1}
        @incollection{b, author = {A}, title = {T}, booktitle = {B}, year = 2}
        @phdthesis{c, author = {A}, title = {T}, school = {S}, year = 3}""",
    )
    new, old = with_changes(folder, style, f"SPECIAL-TEMPLATES:\n{name} = <{name}> 4711")
    assert new.bbl.count("4711") == old.bbl.count("4711") > 0


@pytest.mark.parametrize("style", STYLES)
def test_an_own_variable_whose_name_the_style_now_has(folder, style):
    base, own = (Path(BUILT_IN_STYLES, f"bibulous-{name}.bst") for name in ("base", style))
    names = (variables(base) | variables(own)) - variables(RELEASED / f"copy-of-{style}.bst")
    assert "creators" in names
    lines = "".join(f"{name} = mine\n" for name in names)
    changes = f"misc = {''.join(f'<{name}>' for name in names)}\nSPECIAL-TEMPLATES:\n{lines}"
    new, old = with_changes(folder, style, changes)
    assert (new.status, new.items, new.codes[0]) == (0, old.items, "released-style")


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ("misc = <imprint>\nSPECIAL-TEMPLATES:\nimprint = <publisher>", "old"),
        ("SPECIAL-TEMPLATES:\ncreators = <author>\nsortkey = <creators>", "old"),
        ("misc = <wh...\n  en>", "old"),
        ("misc = <au>", "old"),
        ("misc = <type>", "old"),
        ("misc = <who>  # <if x> is newer", "old"),
        ("SPECIAL-TEMPLATES:\nimprint = <publisher>", "new"),
        ("SPECIAL-TEMPLATES:\ncreators = \\textbf{<creators>}", "new"),
        ("misc = <creators> <imprint>\nSPECIAL-TEMPLATES:\nimprint = <publisher>", "new"),
        ("misc = <mine>\nSPECIAL-TEMPLATES:\nmine = <publisher>", "new"),
        ("misc = [<if title><au>]", "new"),
        ("misc = <au> <year.date(year)>", "new"),
        ("misc = who, when (who)  # <who>", "new"),
        ("misc = <option.when>\nOPTIONS:\nwhen = now", "new"),
        ("OPTIONS:\nmaxauthors = 2", "new"),
    ],
)
def test_which_text_a_file_of_changes_gets(folder, changes, text):
    assert text_of(folder, "numeric", changes) == text


@pytest.mark.parametrize("styles", ["bibulous-apa,other,mine", "other,bibulous-apa,mine"])
def test_the_advice_has_a_place_and_a_fix(folder, styles):
    folder.write("other.bst", "OPTIONS:\nshow_urls = False")
    folder.write("mine.bst", "TEMPLATES:\nmisc = é <who>")
    folder.write("paper.aux", aux_file(style=styles))
    result = folder.job()
    assert result.status == 0
    assert "mine.bst:2:11: warning[released-style]" in result.out
    assert '"EXTENDS: bibulous-apa"' in result.out


@pytest.mark.parametrize("style", NAMES)
def test_a_built_in_style_keeps_its_names_and_adds_only_reserved_ones(style):
    """A user's style may replace any name of 1.1, and may have any other name for itself."""
    path = Path(BUILT_IN_STYLES, f"{style}.bst")
    (layout,) = read_layouts(Source(str(path), path.read_bytes()), Report())
    defined = {
        "variables": {line.variable for line in layout.specials},
        "sections": {*layout.names, *layout.tables} - {""},
    }
    for kind, names in defined.items():
        open_names = {name for name in names if not name.startswith("bibulous.")}
        assert open_names == set(NAMES[style][kind].split())


def test_an_own_variable_with_the_name_of_a_newer_helper(folder):
    path = Path(BUILT_IN_STYLES)
    text = "".join((path / f"bibulous-{name}.bst").read_text("utf-8") for name in ("base", "apa"))
    names = ["bibulous", *re.findall(r"(?m)^bibulous\.(\w+) =", text)]
    assert len(names) > 2
    bib = "@misc{b, title = {Moss}, address = {Oslo}}\n@misc{a, title = {Fern}}\n"
    lines = "".join(f"{name} = mine\n" for name in names)
    own = folder.build(bib, f"EXTENDS: bibulous-apa\nSPECIAL-TEMPLATES:\n{lines}")
    assert "no problems" in folder.run("style", "check", "style.bst").out
    assert own.items == folder.build(bib, "bibulous-apa").items


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        ("", "ba"),
        ("SPECIAL-TEMPLATES:\nauthor_year_order = <title>", "ab"),
        ("SPECIAL-TEMPLATES:\nsortkey = <note> <author_year_order>", "ab"),
        ("NAMES sorted:\nname = <last>", "ab"),
        ("NAMES:\nfamily = <last>", "ab"),
    ],
)
def test_what_decided_the_order_in_1_1_still_does(folder, changes, keys):
    bib = """@misc{b, author = {Bo Birch}, title = {B}, note = 2}
        @misc{a, author = {Ada van Ash}, title = {A}, note = 1}\n"""
    assert folder.build(bib, f"EXTENDS: bibulous-apa\n{changes}").keys == list(keys)
