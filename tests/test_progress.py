"""A long run shows its progress, on a terminal only."""

import os
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty", reason="needs a pseudo-terminal")

SLOW = """ENTRY {title} {} {} INTEGERS {i}
FUNCTION {count} { #0 'i := { i #200000 < } { i #1 + 'i := } while$ } READ ITERATE {count}
"""
IMPATIENT = """
import bibulous.cli.main, bibulous.cli.progress as progress
progress._QUIET_SECONDS, progress._SECONDS_BETWEEN = 0, 0.01
bibulous.cli.main.main()
"""


def test_progress_is_drawn_on_a_terminal_and_wiped(folder):
    folder.set_up("".join(f"@count{{k{n}}}\n" for n in range(20)), SLOW)
    command = [sys.executable, "-c", IMPATIENT, "-terse", "paper"]
    assert folder.spawn(*command) == (0, "", "")
    ours, theirs = pty.openpty()
    with subprocess.Popen(command, cwd=folder.path, stderr=theirs):
        os.close(theirs)
        drawn = b"".join(iter(lambda: read_terminal(ours), b""))
    os.close(ours)
    assert b" of 20" in drawn
    assert drawn.split(b"\r")[-2].isspace()


def read_terminal(descriptor):
    try:
        return os.read(descriptor, 4096)
    except OSError:  # Linux's way to say that the other end is closed.
        return b""
