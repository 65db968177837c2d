"""`bibulous format` keeps every value and comment, or else writes nothing."""

import json
import tempfile

import pytest
from harness import Folder
from hypothesis import given
from hypothesis import strategies as st

from bibulous.commands.format import formatter

FLAGS = [(), ("--expand",), ("--fix",)]


def rewrite(folder, content, *flags):
    """The run, and the file after it."""
    file = folder.write("refs.bib", content)
    return folder.run("format", "--in-place", *flags, "refs.bib"), file.read_bytes()


def fixed(folder, text):
    run, data = rewrite(folder, text, "--fix")
    assert run.status == 0, run.err
    assert rewrite(folder, data, "--fix")[1] == data
    return data.decode(), run.err


def exported(folder, *flags):
    entries = json.loads(folder.run("export", "--raw", *flags, "refs.bib").out)
    return sorted(entries, key=str)


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (b"% caf\xe9\n" + "@misc{a, title = {שלום}}\n".encode(), "retype this character"),
        ("@misc{a, author = {Łoś, Žofie}}\n".encode("cp1250"), "--encoding"),
        ("@misc{a, title = {日本の苔}}\n".encode("shift-jis"), "--encoding"),
    ],
)
@pytest.mark.parametrize("target", [("--in-place",), ("-o", "refs.bib")])
def test_a_file_is_never_rewritten_on_a_guess(folder, content, advice, target):
    file = folder.write("refs.bib", content)
    run = folder.run("format", "--fix", *target, "refs.bib")
    assert (run.status, file.read_bytes()) == (2, content)
    assert ("refs.bib:1:" in run.err, advice in run.err) == (True, True)


def test_one_stray_byte_does_not_spoil_the_rest(folder):
    content = b"% caf\xe9\n" + "@misc{a, title = {שלום}}\n".encode()
    run = folder.run("format", "--fix", "-", stdin=content)
    assert run.out == "% café\n@misc{a,\n  title = {שלום},\n}\n"


def test_a_guess_that_gives_no_character_is_refused(folder):
    run = folder.run("format", "--fix", "-", stdin="@misc{a, title={「苔」、}}".encode("shift-jis"))
    assert (run.status, run.out, "[would-lose-data]" in run.err) == (2, "", True)


def test_utf8_is_not_rewritten_as_if_it_were_8_bit_text(folder):
    content = "@misc{a, title = {Gräser}}\n".encode()
    run, after = rewrite(folder, content, "--encoding=cp1252")
    assert (run.status, after, "seems to be UTF-8" in run.err) == (2, content, True)


@pytest.mark.parametrize(
    ("flags", "header", "encoding"),
    [
        ((), "Cp1252", "cp1252"),
        (("--fix",), "UTF-8", "utf-8"),
        (("--encoding=cp1252",), "UTF-8", "utf-8"),
    ],
)
def test_the_header_names_the_files_encoding(folder, flags, header, encoding):
    content = "% Encoding: Cp1252\n@misc{a, title={Gräser €}}".encode("cp1252")
    wanted = f"% Encoding: {header}\n@misc{{a,\n  title = {{Gräser €}},\n}}\n"
    assert rewrite(folder, content, *flags)[1] == wanted.encode(encoding)


def test_a_byte_order_mark_stays(folder):
    assert rewrite(folder, "\ufeff@misc{a}")[1] == "\ufeff@misc{a,\n}\n".encode()


@pytest.mark.parametrize(("gap", "read"), [("%\n ", "ab"), ("% \n\n ", "a b")])
def test_a_line_that_ends_in_a_comment_stays_a_line(folder, gap, read):
    once = rewrite(folder, f"@misc{{a, title = {{a{gap}b}}}}")[1]
    assert (exported(folder)[0]["title"], rewrite(folder, once)[1]) == (read, once)


@pytest.mark.parametrize("flags", FLAGS)
@pytest.mark.parametrize(
    "field",
    ["file = {:My  Papers/a.pdf:PDF}", "comment = {Notes\n- one}", "abstract = {One.\n\n  Two.}"],
)
def test_white_space_that_means_something_stays(folder, field, flags):
    assert field in rewrite(folder, f"@misc{{a, {field}}}", *flags)[1].decode()


def test_expand_does_not_empty_a_file_of_macros(folder):
    assert rewrite(folder, '@string{j = "J"}', "--expand")[1] == b"@string{j = {J}}\n"


@pytest.mark.parametrize(
    ("fields", "added"),
    [
        ("date={2020-03-04}, month={}", "month = mar,\n  year = {2020}"),
        ("journal={}, journaltitle={J}", "journal = {J}"),
        ("date=d", "year = {1999}"),
    ],
)
def test_a_repair_that_is_reported_is_written(folder, fields, added):
    assert added in fixed(folder, f'@string{{d = "1999"}}\n@misc{{a, {fields}}}\n')[0]


REDEFINED = """@string{v = "OLD"}

% Books.

% About p.
@book{p, title = v} % Checked.
@string{v = "NEW"}
@inbook{c, crossref = {p}, note = v} % About c.
"""


def test_a_moved_parent_keeps_its_values_and_its_comments(folder):
    assert fixed(folder, REDEFINED)[0] == (
        "@string{v = {OLD}}\n\n% Books.\n@string{v = {NEW}}\n\n"
        "@inbook{c,\n  crossref = {p},\n  note = v,\n} % About c.\n\n"
        "% About p.\n@book{p,\n  title = {OLD},\n} % Checked.\n"
    )


def test_a_parent_that_is_read_late_has_the_macros_of_its_own_place(folder):
    style = "TEMPLATES:\ninbook = <title> <note>\n"
    assert folder.build(REDEFINED, style, cite="c").texts == ["OLD NEW"]
    assert folder.build(folder.run("extract", "paper").out, style, cite="c").texts == ["OLD NEW"]


def test_a_parent_stays_if_its_macro_would_get_a_meaning(folder):
    text, err = fixed(folder, "@book{p, title=v}\n@string{v={V}}\n@inbook{c, crossref={p}}\n")
    assert (text.startswith("@book{p,\n  title = v,"), "move it by hand" in err) == (True, True)


def test_a_field_from_xdata_keeps_the_meaning_of_its_macro(folder):
    bib = "@string{v={OLD}}\n@xdata{x, note=v}\n@string{v={NEW}}\n@misc{a, xdata={x}}\n"
    assert fixed(folder, bib)[0].endswith("@misc{a,\n  note = {OLD},\n}\n")


def test_a_repeat_whose_macro_has_changed_is_kept_as_a_comment(folder):
    bib = "@string{v={1}}\n@misc{a, note=v}\n@string{v={2}}\n@misc{a, note=v}\n"
    assert "% (at)misc{a, note=v}" in fixed(folder, bib)[0]


def test_a_new_key_is_unique_and_references_follow_it(folder):
    bib = """@misc{c, crossref={My Key}, related={x, my key}}
        @misc{my key, note={1}}\n@misc{my-key, note={2}}\n"""
    text, err = fixed(folder, bib)
    assert 'the key "my key" becomes "my-key-2"' in err
    assert text == (
        "@misc{c,\n  crossref = {my-key-2},\n  related = {x, my-key-2},\n}\n\n"
        "@misc{my-key-2,\n  note = {1},\n}\n\n@misc{my-key,\n  note = {2},\n}\n"
    )


def test_what_bibtex_cannot_say_of_a_name_is_reported_and_kept_as_a_comment(folder):
    field = "author = {family=Leer, given=Koen, prefix=van, useprefix=true}"
    text, err = fixed(folder, f"@misc{{a, {field}}}\n")
    assert text == f"% {field}\n@misc{{a,\n  author = {{van Leer, Koen}},\n}}\n"
    assert "loses useprefix=true" in err


def test_a_reference_managers_data_is_not_edited(folder):
    data = "@Comment{jabref-meta: fileDirectory-ada@home:/papers;}\n"
    text, err = fixed(folder, f"@misc{{a}}\n\n% me@x.org\n{data}")
    assert (text.endswith(f"% me(at)x.org\n{data}"), "warning[stray-at]" in err) == (True, True)


@pytest.mark.parametrize(
    "value", ['"$a" # m # "_b$"', r'"\code" # "{a&b}"', 'm # " and Mei Ash and " # m']
)
def test_a_part_of_a_correct_value_is_not_repaired(folder, value):
    bib = f'@string{{m = "M"}}\n@misc{{a, title = {value}, author = {value}}}\n'
    assert "\\_" not in fixed(folder, bib)[0].replace(r"\&", r"\_")


@pytest.mark.parametrize("flags", FLAGS)
@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (b"Moss", b"Mess", 'change the title of "a" from "Moss" to "Mess"'),
        (b"pub", b"pup", 'change the publisher of "a"'),
        (b"misc", b"book", 'change the type of "a"'),
        (b"{a,", b"{b,", 'lose the entry "a"'),
        (b"relax", b"par", "change the @preamble"),
        (b"  note = {2},\n", b"", 'lose a repeated field of "a"'),
    ],
)
def test_a_bug_in_the_formatter_cannot_reach_the_file(
    folder, monkeypatch, flags, old, new, complaint
):
    write = formatter.format_block
    monkeypatch.setattr(formatter, "format_block", lambda block: write(block).replace(old, new))
    content = b"@preamble{{\\relax}}\n@misc{a, title={Moss}, publisher=pub, note={1}, note={2}}\n"
    run, after = rewrite(folder, content, *flags)
    assert (run.status, after, complaint in run.err) == (2, content, True)


def test_nor_can_one_that_drops_a_comment(folder, monkeypatch):
    join = formatter.join
    monkeypatch.setattr(formatter, "join", lambda pieces: join([p for p in pieces if p.block]))
    run, after = rewrite(folder, "% Keep me.\n@misc{a}")
    assert (after, 'lose the text "Keep me."' in run.err) == (b"% Keep me.\n@misc{a}", True)


LETTERS = {
    "utf-8": "éšЖשל苔",
    "utf-16": "éЖ苔",
    "cp1252": "éß€",
    "cp1250": "łšő",
    "cp1251": "Жюя",
    "shift-jis": "苔表ソ本",
}


@st.composite
def saved_databases(draw):
    """A database with macros and crossrefs in any order, its comments, and how it is saved."""
    encoding = draw(st.sampled_from(sorted(LETTERS)))
    word = st.text(LETTERS[encoding] + "abc", min_size=1, max_size=4)
    token = word.map("{{{}}}".format) | st.sampled_from(["m", "n"])
    value = st.lists(token, min_size=1, max_size=2).map(" # ".join)
    keys = [f"k{number}" for number in range(draw(st.integers(1, 4)))]
    blocks = [f"@string{{{draw(st.sampled_from('mn'))} = {{{draw(word)}}}}}" for _ in keys]
    comments = [f"% On {key}: {draw(word)}" for key in keys]
    for key, comment in zip(keys, comments, strict=True):
        parent = draw(st.sampled_from(["", *(f"crossref={{{other}}}," for other in keys)]))
        blocks.append(f"{comment}\n@misc{{{key}, {parent} title = {draw(value)}}}")
    text = "\n".join(["@string{m={M}}\n@string{n={N}}", *draw(st.permutations(blocks)), ""])
    header = f"% Encoding: {encoding}\n" * (encoding != "utf-16" and draw(st.booleans()))
    return header + text, comments, encoding


@given(saved_databases(), st.sampled_from(FLAGS), st.booleans())
def test_a_rewritten_file_says_the_same(database, flags, names_encoding):
    text, comments, encoding = database
    with tempfile.TemporaryDirectory() as path:
        folder = Folder(path)
        folder.write("refs.bib", text)
        wanted, saved = exported(folder), text.encode(encoding)
        run, after = rewrite(folder, saved, *flags, *[f"--encoding={encoding}"] * names_encoding)
        is_known = names_encoding or encoding.startswith("utf") or saved.isascii()
        if run.status and after == saved:
            assert not is_known or "seems to be UTF-8" in run.err
            return
        stays_8_bit = after.decode(errors="ignore").encode() != after
        now = encoding if stays_8_bit else "utf-8"
        assert exported(folder, f"--encoding={now}") == wanted
        assert "--expand" in flags or all(comment in after.decode(now) for comment in comments)
