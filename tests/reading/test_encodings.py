import pytest

BIB = "% note\n@misc{a,\n title={Grüße – “é”}}\n"
ENTRIES = {"a": {"title": "Grüße – “é”"}}
TEMPLATE = "TEMPLATES:\nmisc = <title>\n"


def latex_log(*loaded):
    return "".join(f"(/tex/latex/base/{name}\nFile: {name}\n)\n" for name in loaded)


@pytest.mark.parametrize(
    ("encoding", "codes"),
    [
        ("utf-8", []),
        ("utf-8-sig", []),
        *((name, ["wide-encoding"]) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", ["encoding-guess"]),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_databases(read, encoding, codes, newline):
    got = read(BIB.replace("\n", newline).encode(encoding))
    assert (got.entries, got.codes) == (ENTRIES, codes)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_aux_files_and_styles(folder, encoding):
    folder.set_up(
        "@misc{x,year=1}\n@misc{clé, title={T}}\n\n",
        "TEMPLATES:\r\nmisc = «<title>»".encode(encoding),
    )
    folder.write(
        "paper.aux", "\\citation{clé}\r\n\\bibstyle{style}\r\n\\bibdata{refs}".encode(encoding)
    )
    build = folder.job()
    assert (build.keys, build.texts, build.status) == (["clé"], ["«T»"], 0)


def test_a_mixed_file_is_guessed_at_piece_by_piece(read):
    bib = "@misc{a, title={Żak}}\n".encode() + "@misc{b, title={Maß“ é}}\n".encode("cp1252")
    got = read(bib)
    assert got.entries == {"a": {"title": "Żak"}, "b": {"title": "Maß“ é"}}
    assert got.codes == ["encoding-guess"]
    assert "Windows-1252" in got.out
    assert read(bib, cite="a").codes == []


def test_decomposed_accents_are_composed_in_text_and_matched_in_keys(read):
    got = read("@misc{x,year=1}\n@misc{e\u0301, title={Mu\u0308}}\n@misc{y}\n", cite="é")
    assert got.entries == {"é": {"title": "Mü"}}


def test_strict_distinguishes_composed_keys_from_decomposed_ones(read):
    got = read("@misc{e\u0301, year=1}\n", "--strict", cite="é")
    assert (got.entries, got.codes) == ({}, ["missing-entry"])


def test_the_encoding_flag_overrides_the_guess(read):
    got = read("@misc{a, title={Привет}}\n".encode("koi8-r"), "--encoding", "koi8-r")
    assert (got.entries, got.codes) == ({"a": {"title": "Привет"}}, [])


def test_a_wrong_encoding_flag_is_rejected_at_the_first_bad_byte(read):
    got = read(BIB.encode("cp1252"), "--encoding", "utf-8")
    assert (got.messages, got.status) == (["wrong-encoding 3:11"], 2)


@pytest.mark.parametrize(
    ("header", "encoding", "title"),
    [
        ("% Encoding: GBK", "gbk", "数学"),
        ("% -*- coding: cp1251 -*-", "cp1251", "Привет"),
        ("% Encoding: ISO8859_1", "cp1252", "é–"),
        ("% Encoding: Cp1252", "utf-8", "Żak"),
        ("% Encoding: UTF-8", "cp1252", "é"),
        ("% Encoding: hex", "cp1252", "é"),
    ],
)
def test_a_header_that_names_the_encoding_is_believed_unless_wrong(read, header, encoding, title):
    got = read(f"{header}\n@misc{{a, title={{{title}}}}}\n".encode(encoding))
    assert got.entries == {"a": {"title": title}}


def test_strict_passes_bytes_through(read):
    assert b"<Gr\xfc\xdfe" in read(BIB.encode("cp1252"), "--strict").build.raw


@pytest.mark.parametrize(
    ("log", "saved_as", "title", "written"),
    [
        (latex_log("inputenc.sty", "latin1.def"), "latin-1", "Café", b"Caf\xe9"),
        (latex_log("inputenc.sty", "latin1.def"), "utf-8", "é–ł", b"\xe9--{\\l}"),
        (latex_log("inputenc.sty", "latin2.def"), "iso8859-2", "łé", b"\xb3\xe9"),
        (latex_log("cp1251.def", "t2aenc.def"), "cp1251", "Да", b"\xc4\xe0"),
        (latex_log("latin1.def", "utf8.def"), "utf-8", "é", "é".encode()),
        (latex_log("paper.aux", "latin1.def"), "utf-8", "é", "é".encode()),
    ],
)
def test_the_latex_log_names_the_encoding(read, folder, log, saved_as, title, written):
    folder.write("paper.log", log)
    got = read(f"@misc{{a, title={{{title}}}}}\n".encode(saved_as))
    assert b"<%b>" % written in got.build.raw
    assert got.codes == []


def test_ascii_output_spells_letters_in_latex(read, folder):
    folder.write("paper.log", latex_log("inputenc.sty", "latin1.def"))
    got = read(BIB, "--output-encoding", "ascii")
    assert got.entries == {"a": {"title": r"Gr{\"u}{\ss}e -- ``{\'e}''"}}


def test_what_neither_the_encoding_nor_latex_can_represent_is_reported(read):
    got = read("@misc{a, title={数}}\n", "--output-encoding", "latin-1")
    assert (got.entries, got.codes) == ({"a": {"title": "?"}}, ["unencodable"])


@pytest.mark.tex
@pytest.mark.parametrize("saved_as", ["latin-1", "utf-8"])
def test_a_latin_1_document_builds(folder, saved_as):
    folder.write(
        "paper.tex",
        r"\documentclass{article}\usepackage[latin1]{inputenc}\begin{document}"
        r"\cite{a}\bibliographystyle{abbrv}\bibliography{refs}\end{document}",
    )
    folder.write("refs.bib", "@misc{a, author={Éva Groß}, title={Straße}}\n".encode(saved_as))
    latex = ("pdflatex", "-interaction=nonstopmode", "-draftmode", "paper")
    assert folder.spawn(*latex).status == 0
    assert "É.~Groß".encode("latin-1") in folder.job().raw
    assert folder.spawn(*latex).status == 0
