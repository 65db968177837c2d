"""What users wrote for a release, or stored with it, keeps working.

`released/` holds their side, and `released/expected.json` what release 1.0.0 made of it.
"""

import json
import shutil
import sys

import pytest
from harness import ROOT, aux_file

from bibulous.diagnostics.codes import CODES

RELEASED = ROOT / "tests" / "released"
EXPECTED = json.loads((RELEASED / "expected.json").read_text(encoding="utf-8"))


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
