"""The options that neither names nor sorting cover."""

import pytest

DOI = "https://doi.org/10.1/a_b"


def test_undefstr(build):
    assert build("<a>.", options=r"undefstr = {\makeopenbracket}?]").texts == ["[?]."]


@pytest.mark.parametrize(("value", "text"), [("False", "x x"), ("True", "- x")])
def test_case_sensitive_field_names(render, value, text):
    options = f"case_sensitive_field_names = {value}"
    assert render("[<note>|-] <Note>", "Note = {x}", options=options) == text


@pytest.mark.parametrize(("value", "text"), [("True", "Journal"), ("False", "j")])
def test_use_abbrevs(render, value, text):
    bib = "@string{j = {Journal}} @misc{k, journal = j}"
    assert render("<journal>", bib, options=f"use_abbrevs = {value}") == text


@pytest.mark.parametrize(
    ("value", "series", "text"),
    [
        ("True", "Proceedings of {SPIE}", r"article Proc.\ SPIE"),
        ("True", "Proc. SPIE", r"article Proc.\ SPIE"),
        ("True", "Proc. IEEE", "talk."),
        ("False", "Proc. SPIE", "talk."),
    ],
)
def test_procspie_as_journal(render, value, series, text):
    templates = "x.\ninproceedings = talk.\narticle = article <journal>"
    bib = f"@inproceedings{{k, series = {{{series}}}}}"
    assert render(templates, bib, options=f"procspie_as_journal = {value}") == text


@pytest.mark.parametrize(
    ("value", "doi", "template", "text"),
    [
        ("True", "10.1/a_b", "<doi>", DOI),
        ("True", "http://dx.doi.org/10.1/a_b", "<doi>", DOI),
        ("True", r"doi:10.1/a\_b", "<doi>", DOI),
        ("False", "10.1/a_b", r"\url{<doi>}", r"\url{10.1/a_b}"),
        ("None", "10.1/a_b", r"\href{<doi>}{<doi>}", rf"\href{{{DOI}}}{{10.1/a_b}}"),
        ("None", "10.1/A_B", r"\url{<doi.lower()>}", rf"\url{{{DOI}}}"),
        ("None", "10.1/a_b", r"\url{[<url>|<doi>]}", rf"\url{{{DOI}}}"),
        ("None", "10.1/a_b", r"\url{https://doi.org/<doi>}", rf"\url{{{DOI}}}"),
    ],
)
def test_autocomplete_doi(render, value, doi, template, text):
    assert render(template, f"doi = {{{doi}}}", options=f"autocomplete_doi = {value}") == text


@pytest.mark.parametrize("url", ["a_b~c", r"\url{a_b~c}", r"a\_b\~{}c", r"a{\_}b~c"])
def test_a_url_loses_its_markup(render, url):
    assert render(r"\url{<url>}", f"url = {{{url}}}") == r"\url{a_b~c}"


@pytest.mark.parametrize(
    ("template", "fields", "text"),
    [
        ("T.", "", "T."),
        ("T.", "url = {x.org}", r"T. \url{x.org}"),
        ("T.", "url = {x.org}, doi = {10.1/a_b}", rf"T. \url{{{DOI}}}"),
        (r"\href{<url>}{T}", "url = {x.org}, doi = {10.1/a_b}", r"\href{x.org}{T}"),
        ("doi:<doi>", r"url = {x.org}, doi = {10.1/a\_b}", r"doi:10.1/a\_b"),
        ("<note>", r"url = {x.org}, note = {\url{x.org}}", r"\url{x.org}"),
    ],
)
def test_show_urls(render, template, fields, text):
    assert render(template, fields, options="show_urls = True") == text


@pytest.mark.parametrize(
    ("pages", "options", "text"),
    [
        ("3 3", "", "(Cited on page~3.)"),
        ("iii iv v 6 A-7 A-8", "backrefstyle = two", "(Cited on pages~iii--v, 6, A-7--A-8.)"),
        ("3 4", "backrefstyle = two+\nbackrefmsg2 = S.\nbackrefseq1 = f.", "(S.~3~f.)"),
    ],
)
def test_the_wording_of_backrefs(cited_on, pages, options, text):
    assert cited_on(pages.split(), options) == f"T. {text}"


def test_backrefs_without_the_package_say_what_to_add(build):
    result = build("T.", options="backrefs = True")
    assert (result.status, result.texts, result.codes) == (0, ["T."], ["no-backrefs"])
    assert r"\usepackage[pageref]{backref}" in result.out


class TestCiteExtract:
    BIB = "@misc{a, title = {Cited}} @misc{b, title = {Other}}"

    def test_it_contains_the_cited_entries(self, build, folder):
        build("<title>", self.BIB, cite="a")
        assert "Cited" in folder.read("paper-extract.bib")
        assert "Other" not in folder.read("paper-extract.bib")

    def test_it_can_be_turned_off(self, build, folder):
        build("<title>", self.BIB, options="use_citeextract = False")
        assert not (folder.path / "paper-extract.bib").exists()

    def test_it_is_never_read_back(self, build, folder):
        build("<title>", self.BIB, cite="a")
        assert build("<title>", self.BIB.replace("Cited", "New"), cite="a").texts == ["New"]
        assert "New" in folder.read("paper-extract.bib")

    def test_it_never_replaces_a_file_of_the_user(self, build, folder):
        folder.write("paper-extract.bib", "mine")
        assert build("<title>", self.BIB, cite="a").texts == ["Cited"]
        assert folder.read("paper-extract.bib") == "mine"

    def test_it_never_replaces_a_database_of_the_job(self, build, folder):
        build("<title>", self.BIB)
        extract = folder.read("paper-extract.bib")
        folder.write(
            "paper.aux", r"\citation{a}" "\n" r"\bibstyle{style}" "\n" r"\bibdata{paper-extract}"
        )
        assert folder.job().texts == ["Cited"]
        assert folder.read("paper-extract.bib") == extract
