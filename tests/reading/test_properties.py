"""Properties of the readers on generated input. No TeX is needed."""

from hypothesis import given
from hypothesis import strategies as st

from bibulous.bib.model import Citations, Mention, ReadOptions
from bibulous.bib.reader import Reader
from bibulous.bib.repairs import prose
from bibulous.bib.syntax.parser import Parser
from bibulous.bib.syntax.shortcuts import read_plain
from bibulous.bib.writer import extract
from bibulous.bibtex.auxfile import read_job
from bibulous.diagnostics.report import Report
from bibulous.diagnostics.source import Source
from bibulous.files.decoding import Decoder
from bibulous.text.dialect import Dialect


def soup(*pieces):
    return st.lists(st.sampled_from(pieces), max_size=30).map("".join)


TEXTS = st.recursive(
    st.text("ab é,=#@()\\", max_size=6),
    lambda inner: st.tuples(inner, inner, inner).map(lambda parts: "{}{{{}}}{}".format(*parts)),
    max_leaves=5,
)
TOKENS = st.tuples(st.sampled_from(["{%s}", '"%s"']), TEXTS)
FIELDS = st.dictionaries(
    st.sampled_from(["x", "y-z", "ö"]), st.lists(TOKENS, min_size=1, max_size=3)
)
DATABASES = st.dictionaries(st.text("abc1:é", min_size=1, max_size=3), FIELDS, max_size=4)
SPACES = st.sampled_from(["", " ", "\n", "\r\n\t"])
NOISE = soup(
    *'{}"(),=#@% \n\\a1é\xa0', "@misc{", "@misc{a,", "@string{", "@comment{", "x={y}", "x="
)


def written(database, space, delimiters="{}"):
    lines = []
    for key, fields in database.items():
        values = ("#".join(form % text for form, text in tokens) for tokens in fields.values())
        pairs = [
            f"{name}{space}={space}{value}" for name, value in zip(fields, values, strict=True)
        ]
        body = f",{space}".join([key, *pairs])
        lines.append(f"@misc{delimiters[0]}{space}{body} {delimiters[1]}\n")
    return "".join(lines) + "\n"


def load(text, keys=None, *, strict=False):
    citations, report = Citations(everything=keys is None), Report()
    citations.keys = {key: Mention(key, None) for key in keys or ()}
    decoder = Decoder(report, strict=strict)
    reader = Reader(citations, ReadOptions({}), decoder, report, strict=strict)
    return reader.read([decoder.source("refs.bib", text.encode())]), report


def content(database):
    return {entry.key: entry.fields for entry in database.entries}


@given(DATABASES, SPACES, st.sampled_from(["{}", "()"]), st.booleans())
def test_a_well_formed_database_is_read_as_written(database, space, delimiters, strict):
    got, report = load(written(database, space, delimiters), strict=strict)
    assert report.diagnostics == []
    assert content(got) == {
        key: {
            name: " ".join("".join(t for _, t in tokens).split()) for name, tokens in fields.items()
        }
        for key, fields in database.items()
    }


@given(DATABASES, SPACES, st.integers(1, 4))
def test_skipping_entries_does_not_change_the_others(database, space, step):
    text, cited = written(database, space), list(database)[::-step]
    everything = content(load(text)[0])
    assert content(load(text, cited)[0]) == {key: everything[key] for key in cited}


@given(DATABASES, SPACES)
def test_an_extract_reads_back_the_same(database, space):
    got, _ = load(written(database, space).replace(" }\n", ",,}\n"))
    assert content(load(extract(got).decode())[0]) == content(got)


@given(DATABASES, SPACES, NOISE)
def test_the_shortcut_agrees_with_the_parser(database, space, noise):
    source = Source("refs.bib", (written(database, space) + noise).encode())
    for start in (at for at, byte in enumerate(source.data) if byte == ord("@")):
        if plain := read_plain(source, start):
            parsed = Parser(source).parse(start)
            assert (plain.key, plain.fields, plain.end) == (parsed.key, parsed.fields, parsed.end)
            assert parsed.notes == []
            assert plain.field_place(-1) == parsed.field_place(-1)


@given(NOISE, st.booleans())
def test_any_database_gives_balanced_fields_and_placed_messages(noise, strict):
    database, report = load(noise, strict=strict)
    texts = [text for entry in database.entries for text in entry.fields.values()]
    assert all(text.count("{") == text.count("}") for text in texts)
    assert all(str(message).startswith("refs.bib:") for message in report.diagnostics)


@given(soup("\\citation{", "\\bibdata{", "\\bibstyle{", "\\@input{", "paper.aux", *"{},* \n\0é"))
def test_any_aux_file_gives_placed_messages(tmp_path, noise):
    path, report = tmp_path / "paper.aux", Report()
    # Without a plain start, a few NULs could look like truncated UTF-16, which is rejected.
    path.write_bytes(b"\\relax \n" * 5 + noise.encode())
    job = read_job(str(path), Decoder(report), report, strict=False)
    assert report.errors or (job.styles and job.databases)
    assert all(message.file == str(path) for message in report.diagnostics)


@given(soup(*"&%<> a;", "<i>", "</i>", "&amp;", "&lt;", r"\&", "$x$", r"\url{a&b}", "{b}"))
def test_repaired_prose_is_balanced_and_has_nothing_bare(text):
    repaired, kinds = prose.repair_text(text, Dialect())
    assert repaired.count("{") == repaired.count("}")
    assert prose.SPECIAL not in prose.repair_text(repaired, Dialect())[1]
    assert bool(kinds) == (repaired != text)
