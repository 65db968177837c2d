"""Random databases, under random options, must give what Biber gives.

One document holds many cases, each in a reference section of its own. `NEWEST_BIBER` may hold a
command prefix that runs Biber 2.21 and its biblatex, which are then compared too.
"""

import os
import random
import shlex
from collections.abc import Callable
from typing import NamedTuple

import pytest
from biblatex_harness import differences, document

pytestmark = pytest.mark.biber

SEEDS = range(int(os.environ.get("PROPERTY_SCALE", "1")))


class Biber(NamedTuple):
    """A version of Biber, with the biblatex that belongs to it."""

    name: str
    prefix: list[str]

    @property
    def is_newest(self):
        return self.name == "newest"


BIBERS = [Biber("installed", [])]
if os.environ.get("NEWEST_BIBER"):
    BIBERS.append(Biber("newest", shlex.split(os.environ["NEWEST_BIBER"])))

MIDDLE_NAMES = r"\DeclareDatamodelConstant[type=list]{nameparts}{prefix,family,suffix,given,middle}"
SET_FIELDS = ("shorthand", "keywords", "label", "annotation", "sortshorthand")
WORDS = r"""Ada Al A. B.C. J.-L. Jean-Luc Émile Éa {\"O}sten \v{S}tefan Bj{\o}rn {\L}ukasz Mei-ling
    O'Neil al-Hasan Ho-Pun {Ch}ris Иван 小龙 Ash Birch Vall{\'e}e \textbf{Bold} Th.~W.
    Garc{\'\i}a Na\"{\i}ve""".split()
PARTICLES = ["van", "de", "la", "von", "фон", r"\'el"]
TITLES = ["Moss", "moss", "The Ferns", "Über Moose", "Uber Moose", "10 Roots", "2 Leaves", "Zed"]
TITLES += [r"\emph{Ash} and Oak", "{A}sh", "``Quoted''", "Ash-Oak", "Ash~Oak", "Öl", "Åsna", "Ærø"]
TITLES += ["Ash", "Ash Oak", "Moss."]
FAMILIES = ["Ash", "Birch", "Cedar", "van Leer", "Leer", "Öst", "Ost", "Ash-Birch", "de la Mare"]
FAMILIES += ["Müller", "Muller", "Серен", "Сёрен", "Ọ̀ṣun", "Osun"]
GIVENS = ["Ada", "Anna", "A.", "Bo", "Ada Mae", "Émile", "Emile", "Ada Mia"]


def maybe(rng, chance, text):
    return text if rng.random() < chance else ""


def some_options(rng, **choices):
    return ",".join(f"{name}={rng.choice(values.split())}" for name, values in choices.items())


def entry(kind="book", **fields):
    fields["note"] = "Biber refuses an entry without fields."
    return kind, "".join(f", {name} = {{{text}}}" for name, text in fields.items() if text)


def words(rng, most):
    chosen = rng.choices([*WORDS, "{Oak and Sons}"], k=rng.randint(1, most))
    return " ".join(chosen)


def any_name(rng):
    prefix = maybe(rng, 0.3, " ".join(rng.sample(PARTICLES, rng.randint(1, 2))))
    family, given = f"{prefix} {words(rng, 3)}".strip(), words(rng, 4)
    # Biber loses a family name in lower case if the given name starts in lower case too.
    given = given.replace("al-", "Al-", 1) if family.endswith("al-Hasan") else given
    extended = f"family={rng.choice(WORDS)}, given={' '.join(rng.sample(WORDS[:8], 3))}"
    extended += maybe(rng, 0.3, ", prefix=van der") + maybe(rng, 0.3, ", useprefix=true")
    forms = [f"{given} {family}", f"{family}, {given}", f"{family}, Jr., {given}", extended]
    return rng.choice([*forms, f"{{{rng.choice(TITLES[:6])}}}"])


def people(rng, pool, most=5):
    names = [rng.choice(pool) for _ in range(rng.randint(1, most))]
    return " and ".join(names) + maybe(rng, 0.08, " and others")


def crowd(rng, families=3, givens=3):
    """A few people with much in common, so that their names and lists collide."""
    some_givens = rng.sample(GIVENS, givens)
    return [
        f"{family}, {given}" for family in rng.sample(FAMILIES, families) for given in some_givens
    ]


def similar_lists(rng, pool, count):
    lists = [people(rng, pool)]
    while len(lists) < count:
        start = rng.choice(lists).removesuffix(" and others").split(" and ")[: rng.randint(0, 4)]
        lists.append(" and ".join([*start, people(rng, pool, 2)][: rng.randint(1, 6)]))
    return lists


def any_point(rng):
    year = rng.choice(["2020", "1999", "1582", "1400", "0050", "0000", "-0044", "-1200"])
    day = f"{year}-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"
    time = f"{day}T{rng.randint(0, 23):02}:05:00{rng.choice(['', 'Z', '+05:30', '-08:00'])}"
    time = time.replace(":00Z", rng.choice([":00Z", ":30.125Z"]))
    point = rng.choice([year, day[:-3], day, f"{year}-{rng.randint(21, 41)}"])
    return rng.choice([point, point, point + rng.choice("?~%"), time])


def any_date(rng):
    start, end = any_point(rng), any_point(rng)
    # After an open start, Biber forgets that an end is uncertain or Julian.
    open_start = rng.choice(["../", "/"]) + rng.choice(["1999", "-0044-03", "2020-05-31"])
    vague = rng.choice(["199X", "19XX", "1999-XX", "2000-02-XX", "1999-XX-XX"])
    return rng.choice([start, start, f"{start}/{end}", f"{start}/", open_start, vague])


def names_case(rng):
    names = [any_name(rng) for _ in range(6)]
    return [entry(author=people(rng, names, 3), editor=people(rng, names, 2)) for _ in range(4)]


def dates_case(rng):
    fields = ("date", "origdate", "eventdate", "urldate")
    return [
        entry(author="Ash, Ada", **{field: maybe(rng, 0.6, any_date(rng)) for field in fields})
        for _ in range(6)
    ]


def works_case(rng):
    pool = crowd(rng, 5, 2)
    return [
        entry(
            rng.choice(["book", "article", "online"]),
            author=maybe(rng, 0.7, people(rng, pool, rng.choice([1, 5]))),
            editor=maybe(rng, 0.3, people(rng, pool, 2)),
            shortauthor=maybe(rng, 0.05, rng.choice(FAMILIES)),
            sortname=maybe(rng, 0.05, rng.choice(pool)),
            title=rng.choice(TITLES),
            sorttitle=maybe(rng, 0.1, rng.choice(TITLES)),
            date=maybe(rng, 0.8, rng.choice(["2019", "2020", "2020-05", "2019/2020", "-0044"])),
            volume=maybe(rng, 0.4, rng.choice(["1", "2", "10", "IV", "A", "3-4"])),
            presort=maybe(rng, 0.05, rng.choice(["aa", "zz"])),
            sortkey=maybe(rng, 0.05, rng.choice(TITLES)),
            shorthand=maybe(rng, 0.1, rng.choice(["SH", r"\emph{A}"])),
            label=maybe(rng, 0.05, "Lab"),
            langid=maybe(rng, 0.2, rng.choice("en en-US en-GB fr-FR de de-DE ngerman EN".split())),
            options=maybe(rng, 0.15, rng.choice(["useprefix", "useauthor=false", "skiplab"])),
        )
        for _ in range(10)
    ]


def coauthors_case(rng):
    pool = crowd(rng, rng.randint(1, 3), rng.randint(1, 3))
    return [
        entry(author=names, title=rng.choice(TITLES[:3]), date=rng.choice(["2019", "2020"]))
        for names in similar_lists(rng, pool, rng.randint(2, 7))
    ]


def name_limits(rng, *purposes):
    most = rng.randint(1, 3)
    return ",".join(f"max{p}names={most},min{p}names={rng.randint(1, most)}" for p in purposes)


def names_options(rng, _):
    return some_options(rng, style="authoryear numeric", useprefix="true false", sorting="none")


def dates_options(rng, _):
    return some_options(rng, style="authoryear", julian="true false", sorting="none")


def sorting_options(rng, _):
    return (
        name_limits(rng, "sort")
        + ","
        + some_options(
            rng,
            sorting="nty nyt nyvt ynt ydnt anyt",
            labelalpha="true false",
            sortlocale="en_US sv_SE de_DE de_DE_phonebook spanish nb_NO",
            sortcase="true false",
            sortupper="true false",
            useprefix="true false",
            nosortothers="true false",
        )
    )


def labels_options(rng, _):
    flags = "labeltitle labeltitleyear labeldateparts singletitle uniquetitle uniquebaretitle"
    flags += " uniquework uniqueprimaryauthor useprefix nohashothers"
    chosen = some_options(rng, **dict.fromkeys(flags.split(), "true true false"))
    return f"style=alphabetic,{name_limits(rng, 'alpha', 'cite')},{chosen}"


def uniquename_modes(biber):
    return (
        "init full allinit allfull mininit minfull" + " minyearinit minyearfull" * biber.is_newest
    )


def uniquename_options(rng, biber):
    chosen = some_options(rng, uniquename=uniquename_modes(biber), useprefix="true false")
    return f"style=authoryear,uniquelist=false,{name_limits(rng, 'cite')},{chosen}"


def uniquelist_options(rng, biber):
    modes = f"false false full {uniquename_modes(biber)}"
    chosen = some_options(rng, uniquename=modes, uniquelist="true true minyear")
    return f"style=authoryear,{name_limits(rng, 'cite', 'bib')},{chosen}"


def name_parts_options(rng, biber):
    return f"datamodel=middle,{uniquename_options(rng, biber)},singletitle,uniqueprimaryauthor"


def name_parts_case(rng):
    pool = [
        f"family={rng.choice(FAMILIES[:2])}, given={rng.choice(GIVENS[:4])}"
        + maybe(rng, 0.7, f", middle={rng.choice(GIVENS[:4])}")
        + maybe(rng, 0.1, f", id={rng.choice(['one', 'no. 2'])}")
        for _ in range(4)
    ]
    return [entry(author=people(rng, pool, 2), date=rng.choice(["2019", "2020"])) for _ in range(4)]


def name_templates(rng, biber):
    given, middle = (rng.choice(["", "", "[disambiguation=init]"]) for _ in range(2))
    unique = rf"\namepart[base=true]{{family}}\namepart{given}{{given}}\namepart{middle}{{middle}}"
    parts = ["family", *rng.sample(["given", "middle"], rng.randint(1, 2))]
    hashed = "".join(rf"\namepart[hashscope={rng.choice(['init', 'full'])}]{{{p}}}" for p in parts)
    return rf"\DeclareUniquenameTemplate{{{unique}}}" + maybe(
        rng, 0.7 * biber.is_newest, rf"\DeclareNamehashTemplate{{{hashed}}}"
    )


def some_keys(rng, keys, most=1, aliases=0.0):
    chosen = rng.sample(keys, rng.randint(1, min(most, len(keys))))
    return ",".join(key + maybe(rng, aliases, "alias") for key in chosen)


def references_case(rng):
    """Entries that inherit only from later ones, so that there are no cycles."""
    keys = [f"KEY{n}" for n in range(7)]
    made = [
        entry(
            rng.choice(["inbook", "book", "mvbook", "incollection", "collection"]),
            author=maybe(rng, 0.5, f"{rng.choice(FAMILIES)}, Ada"),
            title=rng.choice(TITLES),
            year=maybe(rng, 0.5, str(2000 + number)),
            crossref=maybe(rng, 0.4, some_keys(rng, keys[number + 1 :], 1, aliases)),
            xref=maybe(rng, 0.2, some_keys(rng, keys[number + 1 :], 1, aliases)),
            related=maybe(rng, 0.25, some_keys(rng, keys[1:], 3, aliases)),
            xdata=maybe(rng, 0.2, some_keys(rng, ["KEY7"], 1, aliases)),
            ids=f"KEY{number}alias",
            options=maybe(rng, 0.15, rng.choice(["useprefix", "skipbib", "skiplab", "dataonly"])),
        )
        # Biber may leave an alias unresolved in an entry that others bring into the list.
        for number, aliases in enumerate([0.5, 0, 0, 0, 0, 0])
    ]
    last = entry(author="Zed, Bo", title="Last", date="1990-05", keywords="a, b", ids="KEY6alias")
    container = entry("xdata", location="Oslo and Rome", series="Series", ids="KEY7alias")
    return [*made, last, container]


def some_annotations(rng, *fields):
    targets = {"author": ["", "1", "2", "2:family"], "location": ["", "1", "2"], "title": [""]}
    return {
        f"{field}+an{maybe(rng, 0.2, ':other')}": ";".join(
            f"{target}=word{rng.randrange(99)}"
            for target in rng.sample(targets[field], rng.randint(0, len(targets[field])))
        )
        for field in fields
    }


def annotations_case(rng):
    fields = {"author": "Ada Ash and Bo Elm", "location": "Oslo and Rome", "title": "Moss"}
    excerpts = {
        "author": f"Cy Fir and xdata=KEY5-author{rng.choice(['', '-1', '-2'])}",
        "location": rng.choice(["xdata=KEY5-location-1 and Bonn", "Bonn and xdata=KEY5-location"]),
        "title": "xdata=KEY5-title",
    }
    made = []
    for link in rng.choices(
        [{"crossref": "KEY4"}, {"xdata": "KEY5"}, {"related": "KEY4"}, {}], k=4
    ):
        own = {name: maybe(rng, 0.6, text) for name, text in (fields if link else excerpts).items()}
        made.append(entry("inbook", **link, **own, **some_annotations(rng, *rng.sample([*own], 2))))
    return made + [entry(k, **fields, **some_annotations(rng, *fields)) for k in ("book", "xdata")]


def sets_case(rng):
    """Six books, and sets of the first two and of the next two."""
    made = [
        {"author": f"{rng.choice(FAMILIES)}, Ada", "title": rng.choice(TITLES), "year": "2000"}
        for _ in range(6)
    ]
    made += [{"entryset": some_keys(rng, [f"KEY{n}", f"KEY{n + 1}"], 2)} for n in (0, 2)]
    return [
        entry(
            "set" if "entryset" in fields else "book",
            **fields,
            **{name: maybe(rng, 0.3, f"{name[:3]}{number}") for name in SET_FIELDS},
            ids=f"KEY{number}alias",
        )
        for number, fields in enumerate(made)
    ]


def sets_options(rng, biber):
    # With `sortsets`, Biber 2.18 writes wrong keys for the members that a filter leaves out.
    sortsets = "false" + " true" * biber.is_newest
    chosen = some_options(
        rng, style="alphabetic numeric", sorting="none nyt anyt", sortsets=sortsets
    )
    return f"{chosen},singletitle"


def list_filter(rng, _):
    kind, value = rng.choice(
        [("field", "label"), ("type", "book"), ("notkeyword", "key6"), ("nottype", "book")]
    )
    return rf"\DeclareBiblistFilter{{shortauthor}}{{\filter[type={kind},filter={value}]}}"


def cite_all(rng, keys):
    return rf"\nocite{{{','.join(keys)}}}"


def cite_some(rng, keys):
    return cite_all(rng, rng.sample(keys[:-1], 4))


def cite_sets(rng, keys):
    """Define a third set, cite sets and books in any order, and print the shorthands."""
    own = f"{keys[0]}set"
    commands = [rf"\cite{{{key}}}" for key in rng.sample([*keys, own, own], 5)]
    start = 0 if own in commands[0] else rng.randint(0, 1)
    commands.insert(start, rf"\defbibentryset{{{own}}}{{{keys[5]},{keys[4]}}}")
    prefix = maybe(rng, 0.3, r"\newrefcontext[labelprefix=P]\printbibliography")
    return "".join(commands) + r"\printbiblist{shorthand}\printbiblist{shortauthor}" + prefix


def alphabetic_template(rng, _):
    widths = ["strwidth=2", "varwidth", "varwidthnorm", "strwidth=4,padchar=x"]
    widths += ["strwidth=3,strside=right", "varwidthnorm,strfixedcount=2", "varwidth,strwidthmax=2"]
    width, extras = rng.choice(widths), ["", "uppercase", "namessep={/}", "noalphaothers"]
    extras += [] if "var" in width else ["names=2", "names={2-}"]
    return (
        rf"\DeclareLabelalphaTemplate{{\labelelement{{\field[strwidth=5,ifnames=1]{{editor}}"
        rf"\field[{width},{rng.choice(extras)}]{{labelname}}}}"
        r"\labelelement{\literal{-}}\labelelement{\field[strwidth=3,lowercase]{title}}}"
    )


class Topic(NamedTuple):
    options: Callable
    case: Callable
    preamble: Callable = lambda rng, biber: ""
    citations: Callable = cite_all


TOPICS = {
    "names": Topic(names_options, names_case),
    "dates": Topic(dates_options, dates_case),
    "sorting": Topic(sorting_options, works_case),
    "labels": Topic(labels_options, works_case),
    "label templates": Topic(labels_options, works_case, alphabetic_template),
    "references": Topic(labels_options, references_case, citations=cite_some),
    "annotations": Topic(names_options, annotations_case, citations=cite_some),
    "sets": Topic(sets_options, sets_case, list_filter, cite_sets),
    "uniquename": Topic(uniquename_options, coauthors_case),
    "uniquelist": Topic(uniquelist_options, coauthors_case),
    "name parts": Topic(name_parts_options, name_parts_case, name_templates),
}


ENDLESS = {("uniquelist", 1)}


def random_job(name, seed, biber, cases=20):
    """A document and its database."""
    rng, topic = random.Random(f"{name} {seed}"), TOPICS[name]
    options, bib, body = topic.options(rng, biber), [], []
    for case in range(cases):
        entries = {f"c{case}e{n}": made for n, made in enumerate(topic.case(rng))}
        texts = (f"@{kind}{{{key}{fields}}}\n" for key, (kind, fields) in entries.items())
        bib += [text.replace("KEY", f"c{case}e") for text in texts]
        body.append(rf"\begin{{refsection}}{topic.citations(rng, [*entries])}\end{{refsection}}")
    return document(options, topic.preamble(rng, biber), "\n".join(body)), "".join(bib)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("topic", TOPICS)
@pytest.mark.parametrize("biber", BIBERS, ids=lambda biber: biber.name)
def test_random_jobs_give_what_biber_gives(folder, biber, topic, seed):
    if (topic, seed) in ENDLESS:
        pytest.xfail("Biber does not finish")
    tex, bib = random_job(topic, seed, biber)
    folder.write("paper.tex", tex)
    folder.write("refs.bib", bib)
    folder.write("middle.dbx", MIDDLE_NAMES)
    latex = ("pdflatex", "-draftmode", "-interaction=batchmode", "paper")
    assert folder.spawn(*biber.prefix, *latex).status == 0
    (folder.path / "paper.log").unlink()  # Without it, no letter is respelled for pdfLaTeX.
    assert folder.spawn(*biber.prefix, "biber", "paper").status == 0
    theirs = folder.read("paper.bbl")
    ours = folder.job()
    assert ours.status == 0, ours.out
    assert theirs.count(r"\entry") >= bib.count("@") / 2
    assert differences(theirs, ours.bbl) == []
