"""Damaged input, generated from seeds: `--strict` is BibTeX, and the default reports repairs."""

import os
import random

import pytest

SCALE = int(os.environ.get("PROPERTY_SCALE", "1"))
KEYS = ["a", "b", "c", "d", "E", "e", "p", "q", "x:1", "7"]
TOKENS = [
    *('"Quoted {"} text"', "{Braced {deep {er}} text}", "{ two\n  lines }", '" edge "', "{}"),
    *("1999", "jan", "m", "N", "unknown", "{me@example.org}", "{\n@misc{c, note={inner}}\n}"),
]
DEBRIS = [
    *'{}{}""(),,=#@@% \t\n\n\r\f\0\x7f\\\'1a',
    *("\r\n", "@misc{", "@string{", "@comment", "@comment{", "@preamble{", "\n%", "}\n", " and "),
    *("@ ", "me@x.org", "@book(", "title=", "crossref={p}"),
]
FOREIGN = ["é", "É", "\xa0", "\ufeff", "\udce9", "\udcff"]


def value(rng):
    return rng.choice([" # ", "#"]).join(rng.choices(TOKENS, k=rng.choice([1, 1, 1, 2, 3])))


def field(rng):
    if rng.random() < 0.2:
        return f"crossref = {{{rng.choice(KEYS)}}}"
    name = rng.choice(["title", "Title", "note", "year", "month", "other", "CrossRef"])
    return name + rng.choice(["=", " = ", "\n=\n"]) + value(rng)


def block(rng):
    opener, closer = rng.choice(["{}", "{}", "{}", "{}", "()"])
    kind = rng.choice(["misc"] * 6 + ["Book", "odd", "string", "STRING", "preamble", "comment"])
    if kind.lower() == "string":
        body = f"{rng.choice(['m', 'n', 'M', 'jan'])} = {value(rng)}"
    elif kind in ("preamble", "comment"):
        body = value(rng)
    else:
        parts = [rng.choice(KEYS), *(field(rng) for _ in range(rng.randrange(4)))]
        body = rng.choice([",", ", ", ",\n  "]).join(parts) + rng.choice(["", ",", "\n", ",\n"])
    return f"@{kind}{opener}{body}{closer}" + rng.choice(["\n", "\n", "\n\n", " ", "\r\n", ""])


def damaged(rng, text, debris):
    for _ in range(rng.choice([0, 1, 1, 1, 2, 4])):
        at = rng.randrange(len(text) + 1)
        text = (
            text[:at] + rng.choice(["", rng.choice(debris)]) + text[at + rng.choice([0, 0, 1, 3]) :]
        )
    return text[: rng.randrange(len(text) + 1)] if rng.random() < 0.05 else text


def database(rng, debris):
    text = damaged(rng, "".join(block(rng) for _ in range(rng.randint(1, 8))), debris)
    return (text + rng.choice(["", "\n", "\n\n"])).encode(errors="surrogateescape")


def citations(rng):
    keys = rng.sample([key for key in KEYS if key != "E"], rng.randint(1, 4))
    if rng.random() < 0.3:
        keys.insert(rng.randint(0, len(keys)), "*")
    return ",".join(keys)


def write_damaged_database(folder, style, rng, debris):
    folder.set_up(database(rng, debris), style, citations(rng))


def write_damaged_aux(folder, style, rng, debris):
    folder.set_up("".join(f"@misc{{{key}, note={{refs}}}}\n" for key in KEYS[:5]) + "\n", style)
    folder.write("more.bib", "@misc{p, note={more}}\n@misc{q, crossref={p}}\n\n")
    extras = [
        *(r"\relax", r"\citation{*}", r"\citation{A,b}", r"\citation{}", r"\citation{d, p}"),
        *(r"\bibdata{more}", r"\bibdata{refs,refs}", r"\bibdata{,more}", r"\bibstyle{style}"),
        *(r"\@input{part.aux}", r"\@input{paper.aux}", r"\@input{none.aux}", r"\@input{part}"),
    ]
    needed = [r"\bibstyle{style}", rng.choice([r"\bibdata{refs}", r"\bibdata{refs.bib,more}"])]
    for name, lines in (("paper", needed), ("part", [])):
        lines += [rf"\citation{{{citations(rng)}}}", *rng.choices(extras, k=rng.randrange(3))]
        rng.shuffle(lines)
        text = damaged(rng, "\n".join(lines) + "\n", debris)
        folder.write(f"{name}.aux", text.encode(errors="surrogateescape"))


def inputs(folder):
    names = ("paper.aux", "part.aux", "refs.bib")
    return [(folder.path / name).read_bytes() for name in names if (folder.path / name).exists()]


def jobs(folder, style, write, debris, seed, count):
    """Set up one job after another, and give the flags for each."""
    rng = random.Random(seed)
    for _ in range(count):
        (folder.path / "paper.bbl").unlink(missing_ok=True)
        write(folder, style, rng, debris)
        yield [f"-min-crossrefs={rng.choice([1, 2, 2])}"]


@pytest.mark.tex
@pytest.mark.parametrize("seed", range(SCALE))
@pytest.mark.parametrize(
    ("write", "count"), [(write_damaged_database, 50), (write_damaged_aux, 20)]
)
def test_strict_gives_the_bbl_and_status_of_bibtex(folder, dump_style, write, count, seed):
    for flags in jobs(folder, dump_style, write, DEBRIS + FOREIGN, seed, count):
        theirs, ours = folder.bibtex(*flags), folder.job("--strict", *flags)
        assert (ours.raw, ours.status) == (theirs.raw, theirs.status), (flags, inputs(folder))


@pytest.mark.tex
@pytest.mark.parametrize("seed", range(SCALE))
def test_strict_recovers_as_bibtex_does_in_many_files_at_once(folder, dump_style, seed):
    rng = random.Random(seed)
    names = [f"refs{number}" for number in range(300)]
    for name in names:
        # Keys of its own keep each file's entries from counting as repeats.
        text = database(rng, DEBRIS + FOREIGN)
        for head in (b"misc{", b"misc(", b"Book{", b"odd{", b"crossref = {"):
            text = text.replace(head, head + name.encode())
        folder.write(f"{name}.bib", text)
    folder.set_up("", dump_style)
    folder.write(
        "paper.aux", f"\\citation{{*}}\n\\bibstyle{{style}}\n\\bibdata{{{','.join(names)}}}\n"
    )
    theirs, ours = folder.bibtex(), folder.job("--strict")
    assert ours.raw.split(b"\n") == theirs.raw.split(b"\n")
    assert ours.status == theirs.status


@pytest.mark.parametrize("seed", range(SCALE))
@pytest.mark.parametrize(
    ("write", "count"), [(write_damaged_database, 80), (write_damaged_aux, 20)]
)
def test_default_differs_from_strict_only_with_a_repair(folder, dump_style, write, count, seed):
    for flags in jobs(folder, dump_style, write, DEBRIS, seed, count):
        repaired, strict = folder.job(*flags), folder.job("--strict", *flags)
        # If a file is missing, no .bbl is written at all.
        is_excused = "\nWarning--repaired" in repaired.blg or repaired.raw is None
        assert repaired.raw == strict.raw or is_excused, (flags, inputs(folder))
