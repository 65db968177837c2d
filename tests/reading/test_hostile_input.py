"""A malformed or oversized entry affects no other, and takes little time and memory."""

import pytest

from bibulous import limits


@pytest.mark.parametrize("flags", [(), ("--strict",)])
def test_brace_depth_affects_only_its_entry(folder, dump_style, flags):
    folder.set_up("@misc{a, title=" + "{" * 5_000_000 + "\n@misc{b, year=1}\n\n", dump_style)
    done = folder.run_capped(*flags, "paper")
    assert (done.status, "refs.bib:1:16: error[braces-too-deep]" in done.out) == (2, True)
    assert "year=<1>" in folder.read("paper.bbl")


def test_braces_up_to_the_limit_are_read(read):
    value = "{" * limits.BRACE_DEPTH + "x" + "}" * limits.BRACE_DEPTH
    assert read(f"@misc{{a, title={value}}}\n").entries == {"a": {"title": value[1:-1]}}


def test_key_length(read):
    got = read("@misc{" + "k" * (limits.KEY_BYTES + 1) + ", year=1}\n@misc{b, year=2}\n\n")
    assert (got.entries, got.messages[0]) == ({"b": {"year": "2"}}, "key-too-long 1:7")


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
def test_a_file_full_of_errors_is_read_to_its_end(folder, dump_style, start, piece, cite):
    errors = "".join(piece.replace("#", str(number)) for number in range(2000))
    folder.set_up(f"{start}{errors}\n@misc{{last, year=1}}\n\n", dump_style, cite)
    assert folder.run_capped("paper").status in (0, 2)
    assert "@misc last\nyear=<1>" in folder.read("paper.bbl")


@pytest.mark.parametrize(
    ("field", "start", "piece"),
    [
        *(("note", "", piece) for piece in (r"\foo[", r"\verb|a|", "<math>", "e\u0304\u0304")),
        ("note", "$5", " ab"),
        ("doi", "", r"a_\foo["),
        ("pages", "1", "-"),
    ],
)
def test_a_very_long_field_does_not_exhaust_the_processor(folder, field, start, piece):
    style = "TEMPLATES:\nmisc = <title>[ <note>][ <doi>][ <pages>]\n"
    folder.write("paper.log", "This is pdfTeX")
    folder.set_up(f"@misc{{a, title={{T}}, {field}={{{start}{piece * 50_000}}}}}\n", style)
    assert folder.run_capped("paper").status == 0
    assert folder.run_capped("export", "--to", "csl-json", "refs.bib").status == 0
