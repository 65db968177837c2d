"""Hostile input ends in a message, in a process whose memory and time are capped."""

import os
import sys

import pytest

from bibulous import limits

resource = pytest.importorskip("resource")

MEMORY_BYTES, CPU_SECONDS = 500_000_000, 30


@pytest.fixture
def capped(folder, dump_style):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

    def run(*flags):
        done = folder.spawn(sys.executable, "-m", "bibulous", *flags, "paper", preexec_fn=cap)
        assert not done.err
        return done

    folder.set_up("@misc{a}\n", dump_style)
    return run


def test_file_size(folder, capped):
    os.truncate(folder.path / "refs.bib", limits.FILE_BYTES + 1)
    done = capped()
    assert (done.status, "[file-too-large]" in done.out) == (2, True)


@pytest.mark.parametrize("flags", [(), ("--strict",)])
def test_brace_depth_costs_only_its_entry(folder, capped, flags):
    folder.write("refs.bib", "@misc{a, title=" + "{" * 5_000_000 + "\n@misc{b, year=1}\n\n")
    done = capped(*flags)
    assert (done.status, "refs.bib:1:16: error[braces-too-deep]" in done.out) == (2, True)
    assert "year=<1>" in folder.read("paper.bbl")


def test_braces_up_to_the_limit_are_read(read):
    value = "{" * limits.BRACE_DEPTH + "x" + "}" * limits.BRACE_DEPTH
    assert read(f"@misc{{a, title={value}}}\n").entries == {"a": {"title": value[1:-1]}}


@pytest.mark.parametrize(("doublings", "uses"), [(60, 1), (16, 1000)], ids=["one", "in all"])
def test_macro_size(folder, capped, doublings, uses):
    strings = "".join(f"@string{{m{n + 1} = m{n} # m{n}}}\n" for n in range(doublings))
    entries = "".join(f"@misc{{k{n}, title = m{doublings}}}\n" for n in range(uses))
    folder.write("refs.bib", '@string{m0 = "0123456789"}\n' + strings + entries)
    done = capped()
    assert (done.status, "[macro-too-large]" in done.out) == (2, True)


def test_key_length(read):
    got = read("@misc{" + "k" * (limits.KEY_BYTES + 1) + ", year=1}\n@misc{b, year=2}\n\n")
    assert (got.entries, got.told[0]) == ({"b": {"year": "2"}}, "key-too-long 1:7")


def test_inheritance(folder, capped):
    chain = "".join(f"@misc{{k{n}, f{n}=1, crossref={{k{n + 1}}}}}\n" for n in range(4000))
    uses = "".join(f"[<f{n}>]" for n in range(4000))
    folder.set_up(chain + "@misc{k4000}\n", f"TEMPLATES:\nbook = {uses}\nmisc = x\n", cite="k0")
    done = capped()
    assert (done.status, "[crossref-too-large]" in done.out) == (2, True)


def test_input_depth(folder, capped):
    for depth in range(limits.INPUT_DEPTH + 2):
        folder.write(f"{depth or 'paper'}.aux", f"\\@input{{{depth + 1}.aux}}\n")
    done = capped()
    assert (done.status, "[input-too-deep]" in done.out) == (2, True)


@pytest.mark.parametrize(
    ("start", "piece"),
    [
        ("", "@misc{k#, title={{{never closed,\n"),
        ("", '@misc(k#, title="never closed,\n'),
        ("", "@misc{k#, title={T} year=1,, month=Sept}"),
        ("", "@comment{@comment("),
        ("% ", "@misc{k#, "),
        ("", "@"),
        ("@misc{a, title={T} ", "é"),
        ("", "me@misc(x"),
        ("@misc{a,", " title={T} x y,"),
        ("@misc{a, title={& ", r"\url{\( <i> \begin{x} $ &amp"),
    ],
)
@pytest.mark.parametrize("cite", ["*", "last"])
def test_a_file_full_of_faults_is_read_to_its_end(folder, capped, dump_style, start, piece, cite):
    faults = "".join(piece.replace("#", str(number)) for number in range(2000))
    folder.set_up(f"{start}{faults}\n@misc{{last, year=1}}\n\n", dump_style, cite)
    assert capped().status in (0, 2)
    assert "@misc last\nyear=<1>" in folder.read("paper.bbl")
