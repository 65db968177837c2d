"""Fuzzes one kind of input through whole jobs, with atheris (`pip install atheris`).

    python tests/fuzz/run.py aux|bcf|bib|template|classic [CORPUS_FOLDER] [-max_total_time=600]

Any exception is a finding, and so is a .bbl that is not UTF-8, or a run of over ten seconds.
"""

import contextlib
import os
import re
import sys
import tempfile
from functools import lru_cache
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["bibulous"], enable_loader_override=False):
    import bibulous.bib.repairs.departures
    import bibulous.bib.repairs.html
    import bibulous.bib.repairs.names
    import bibulous.bib.repairs.parser
    import bibulous.bib.repairs.prose
    import bibulous.biblatex.job
    import bibulous.biblatex.lists.alphabetic
    import bibulous.engines.classic.compiler.builtins
    import bibulous.engines.classic.parser
    import bibulous.engines.classic.runtime.letters
    import bibulous.engines.classic.style
    import bibulous.engines.template.extension
    import bibulous.engines.template.lint.linter
    import bibulous.engines.template.scripts.runner
    import bibulous.engines.template.style
    import bibulous.engines.template.syntax.grammar
    import bibulous.engines.template.to_python.generator
    import bibulous.text.encoding
    from bibulous import BibulousError, limits, run_job
    from bibulous.commands.check.checker import check_databases
    from bibulous.commands.format.formatter import format_databases
    from bibulous.commands.format.targets import ForBibtex
    from bibulous.commands.style import check_style
    from bibulous.csl.importer import language
    from bibulous.diagnostics.report import Report
    from bibulous.engines.template.syntax import grammar
    from bibulous.files import collection
    from bibulous.files.decoding import Decoder
    from bibulous.settings import Settings

ROOT = Path(__file__).resolve().parents[2]
RECORDED = ROOT / "tests" / "classic" / "recorded"
AUX = (
    b"\\citation{first,euler}\n\\citation{*}\n\\bibstyle{style}\n\\bibdata{refs}\n\\@input{a.aux}\n"
)
BIB = """@article{first, author = {Émile de Zola and Bo, A.}, title = {A: {B}}, year = 1}
@book{euler, editor = {A and others}, crossref = {first}, pages = {1--2}}
""".encode()
BIBLATEX = ROOT / "tests" / "biblatex" / "recorded"
UNUSED = rb"(?s)<bcf:(entryfields|constraints|multiscriptfields)>.*?</bcf:\1>|<!--.*?-->|(?<=>)\s+"
CONTROL = re.sub(UNUSED, b"", (BIBLATEX / "alphabetic.bcf").read_bytes())
CSL = b"""<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0">
<macro name="author"><names variable="author"><substitute><text macro="title"/></substitute></names>
</macro><macro name="title"><text variable="title" font-style="italic" suffix="."/></macro>
<citation disambiguate-add-year-suffix="true"><layout><text macro="author"/>
<date variable="issued" form="text"/></layout></citation>
<bibliography><sort><key macro="all"/></sort><layout><text macro="all"/></layout></bibliography>
<macro name="all">%b</macro></style>"""
TARGETS = {
    "bcf": ("paper.bcf", []),
    "aux": ("paper.aux", []),
    "bib": ("refs.bib", [RECORDED / "works.bib", *ROOT.glob("examples/*/*.bib")]),
    "template": ("style.bst", [*ROOT.glob("examples/*/*.bst"), *ROOT.glob("src/*/styles/*.bst")]),
    "csl": ("style.csl", []),
    "classic": ("style.bst", [*RECORDED.glob("*.bst")]),
}


def try_input(data):
    whole = {"bcf": control_file, "csl": CSL.__mod__}.get(target, bytes)
    Path(TARGETS[target][0]).write_bytes(whole(data))
    with contextlib.suppress(BibulousError):
        messages = try_database(data) if target == "bib" else try_job(strict=len(data) % 4 == 0)
        if target == "template":
            messages = [*messages, *check_style("style.bst", None)]
        if target == "csl":  # Whatever is imported is a valid template.
            errors = {found.code for found in messages if found.severity == "error"}
            assert errors <= {"bad-csl", "missing-aux"}, list(map(str, messages))
        "".join(map(str, messages)).encode()


def control_file(data):
    """A recorded file, with the input before the first element of the kind that it starts with.

    Most inputs would not get past the XML parser if they were the whole file.
    """
    tag = re.match(rb"<bcf:\w+[ >]", data)
    return CONTROL.replace(tag[0], data + tag[0], 1) if tag else data


def try_job(strict):
    strict = strict and target != "bcf"
    result = run_job("paper.bcf" if target == "bcf" else "paper", strict=strict)
    result.text.encode(errors="surrogateescape" if strict else "strict")
    return result.diagnostics


def try_database(data):
    """The input's length picks one of the ways in which a database is read."""
    report, way = Report(), len(data) % 8
    decoder = Decoder(report, strict=way == 0)
    sources = [decoder.source("refs.bib", data)]
    if way < 2:
        check_databases(sources, decoder, report, strict=way == 0)
    elif way < 5:
        saved = [(source.name, source.data) for source in sources]
        format_databases(
            saved, Settings(), report, expand=way == 3, target=ForBibtex() if way == 4 else None
        )
    else:
        aux = AUX if way == 5 else AUX.replace(b"*", b"a")
        Path("paper.aux").write_bytes(
            aux.replace(b"{style", b"{bibulous-alpha") if way == 6 else aux
        )
        return try_job(strict=False)
    return report.diagnostics


def seeds():
    """Small pieces of the project's own files: the smaller the input, the more runs a second."""
    if target == "bcf":
        elements = re.findall(rb"(?s)(?=(<(bcf:\w+)(?:[^<>]*/>|[ >].{0,550}?</\2>)))", CONTROL)
        return list({re.sub(rb">\w+<", b"", text)[:90]: text for text, _ in elements}.values())
    if target == "csl":
        styles = sorted(Path(collection.style_folders()[0]).glob("*.csl"))[::400]
        element = rb"(?s)<(group|names|choose|date)[ >].{0,700}?</\1>"
        found = (m[0] for style in styles for m in re.finditer(element, style.read_bytes()))
        return [
            re.sub(rb"\s+", b" ", re.sub(rb'macro="[^"]*"', b'macro="title"', text))
            for text in found
        ]
    head = {"classic": b"ENTRY{author title}{}{label} STRINGS{s}\n", "template": b"TEMPLATES:\n"}
    tail = {"classic": b"\nREAD ITERATE{call.type$} SORT EXECUTE{newline$}"}
    pieces = [piece for file in TARGETS[target][1] for piece in file.read_bytes().split(b"\n\n")]
    return [head.get(target, b"") + piece + tail.get(target, b"") for piece in pieces] or [AUX]


if __name__ == "__main__":
    target, *arguments = sys.argv[1:]
    arguments = [a if a.startswith("-") else os.path.abspath(a) for a in arguments]
    # The limits work but are slow to reach, and the fuzzer soon learns to loop.
    limits.LOOP_ROUNDS, limits.SCRIPT_STEPS, limits.ENTRY_SECONDS = 2_000, 2_000, 1
    limits.PATTERN_SECONDS = 1
    if target in ("template", "classic", "csl"):
        bibulous.files.cache.CacheEntry.store = lambda *_: None
    if target == "csl":  # Most of the time would go to reading the base and the locale again.
        grammar.parse_template = lru_cache(1000)(grammar.parse_template)
        language._read = lru_cache(language._read)
    findings = f"-artifact_prefix={os.getcwd()}/"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("seeds").mkdir()
        for number, seed in enumerate(seeds()):
            Path("seeds", str(number)).write_bytes(seed)
        Path("paper.aux").write_bytes(
            AUX.replace(b"{style", b"{style.csl") if target == "csl" else AUX
        )
        Path("refs.bib").write_bytes(
            (BIBLATEX / "refs.bib").read_bytes() if target == "bcf" else BIB
        )
        Path("style.bst").write_bytes((RECORDED / "labelled.bst").read_bytes())
        os.environ["XDG_CACHE_HOME"] = folder
        os.environ["PATH"] = ""  # Without kpsewhich, which would take most of the time.
        atheris.Setup(
            [sys.argv[0], "-timeout=10", "-max_len=600", findings, *arguments, "seeds"], try_input
        )
        atheris.Fuzz()
