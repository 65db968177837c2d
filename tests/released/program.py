"""A program written against release 1.0.0. It must run unchanged, so never edit it."""

from pathlib import Path

from bibulous import *  # noqa: F403

names = dict(globals())
assert {
    *("Bibdata", "BibulousError", "Database", "Diagnostic", "Entry", "Name", "Result"),
    *("__version__", "format_entries", "load_database", "parse_database", "parse_name"),
    *("run_job", "split_names", "write_database"),
} <= names.keys()

import bibulous  # noqa: E402

entry = bibulous.Entry(key="ash", type="book", fields={"author": "Ash, Ada", "year": "2020"})
database = bibulous.Database(entries={"ash": entry}, preamble=["x"])
assert bibulous.write_database(entries=database, path="own.bib").startswith("@preamble{{x}}")
loaded = bibulous.load_database("own.bib", encoding="utf-8")
assert (loaded, len(loaded), list(loaded), "ash" in loaded) == (database, 1, [entry], True)

(message,) = bibulous.parse_database(text="@misc{a,, year = 1}").diagnostics
assert isinstance(message, bibulous.Diagnostic)
assert (message.severity, message.code, message.file) == ("repair", "extra-comma", "<string>")
assert (message.line, message.column) == (1, 9)
assert message.message in str(message)
assert message.fix in str(message)

assert bibulous.split_names(text="A and B") == ["A", "B"]
assert bibulous.parse_name(text="de Wit, Jr., Bo C") == bibulous.Name(
    first="Bo", middle="C", prefix="de", last="Wit", suffix="Jr."
)

result = bibulous.format_entries(
    entries=[entry],
    style="unused",
    style_text="TEMPLATES:\nbook = <au> <year>",
    cite=["ash"],
    locale="de",
    scripts=False,
)
assert (result.ok, result.diagnostics, "A. Ash 2020" in result.text) == (True, (), True)

Path("job.aux").write_text("\\citation{ash}\n\\bibstyle{copy-of-alpha}\n\\bibdata{own}\n")
result = bibulous.run_job(
    aux="job",
    write=True,
    strict=False,
    locale="en",
    encoding="utf-8",
    output_encoding="ascii",
    min_crossrefs=3,
    scripts=False,
)
assert isinstance(result, bibulous.Result)
assert r"\bibitem[Ash20]{ash}" in result.text == Path("job.bbl").read_text()
try:
    bibulous.run_job("absent")
except bibulous.BibulousError as refusal:
    code = refusal.diagnostic.code
assert code == "no-aux"

job = bibulous.Bibdata(filename="job.aux")
assert (job.citedict, job.bibdata["ash"]["entrykey"]) == ({"ash": 1}, "ash")
assert (job.abbrevs["jan"], job.filedict["bib"]) == ("January", ["own.bib"])
job.write_bblfile(filename="second.bbl")
job.write_citeextract(outputfile="cited.bib")
job.write_authorextract(searchname="Ash", outputfile="ash.bib")
assert all("Ash" in Path(name).read_text() for name in ("second.bbl", "cited.bib", "ash.bib"))
