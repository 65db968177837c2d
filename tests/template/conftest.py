import pytest


@pytest.fixture
def build(folder):
    """Builds `@misc{k, FIELDS}`, or a whole database, under a style with one template."""

    def build(template, fields="", *flags, specials="", options="", cite="*"):
        bib = fields if fields.startswith("@") else f"@misc{{k, {fields}}}"
        style = (
            f"TEMPLATES:\nmisc = {template}\nSPECIAL-TEMPLATES:\n{specials}\nOPTIONS:\n{options}\n"
        )
        return folder.build(f"{bib}\n\n", style, *flags, cite=cite)

    return build


@pytest.fixture
def render(build):
    """The text of the one item, from a job that reports nothing."""

    def render(*arguments, **sections):
        result = build(*arguments, **sections)
        assert (result.status, result.codes) == (0, []), result.out
        (text,) = result.texts
        return text

    return render


@pytest.fixture
def database():
    """Entries k0, k1, ... that differ in one field."""
    return lambda field, values: "\n".join(
        f"@misc{{k{number}, {field} = {{{value}}}}}" for number, value in enumerate(values)
    )


@pytest.fixture
def cited_on(build, folder):
    """The item of an entry that the .aux file says is cited on these pages."""

    def cited_on(pages, options):
        build("T.", "@misc{Key,} @misc{uncited,}", options=f"backrefs = True\n{options}")
        lines = (
            rf"\@writefile{{brf}}{{\backcite{{Key}}{{{{{page}}}{{1}}{{}}}}}}" for page in pages
        )
        folder.write("paper.aux", folder.read("paper.aux") + "\n".join(lines))
        result = folder.job()
        assert (result.codes, result.texts[1]) == ([], "T.")
        return result.texts[0]

    return cited_on
