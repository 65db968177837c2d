"""Random databases, under random options, must give what the installed Biber gives.

One document holds many cases, each in a reference section of its own.
"""

import os
import random

import pytest
from biblatex_harness import differences, document

pytestmark = pytest.mark.biber

SEEDS = range(int(os.environ.get("PROPERTY_SCALE", "1")))

WORDS = r"""Ada Al A. B.C. J.-L. Jean-Luc Émile Éa {\"O}sten \v{S}tefan Bj{\o}rn {\L}ukasz Mei-ling
    O'Neil al-Hasan Ho-Pun {Ch}ris Иван 小龙 Ash Birch Vall{\'e}e \textbf{Bold} Th.~W.""".split()
PARTICLES = ["van", "de", "la", "von", "фон", r"\'el"]
TITLES = ["Moss", "moss", "The Ferns", "Über Moose", "Uber Moose", "10 Roots", "2 Leaves", "Zed"]
TITLES += [r"\emph{Ash} and Oak", "{A}sh", "``Quoted''", "Ash-Oak", "Ash~Oak", "Öl", "Åsna", "Ærø"]
FAMILIES = ["Ash", "Birch", "Cedar", "van Leer", "Leer", "Öst", "Ost", "Ash-Birch", "de la Mare"]
GIVENS = ["Ada", "Anna", "A.", "Bo", "Ada Mae", "Émile"]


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
            shorthand=maybe(rng, 0.05, "SH"),
            label=maybe(rng, 0.05, "Lab"),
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


def names_options(rng):
    return some_options(rng, style="authoryear numeric", useprefix="true false", sorting="none")


def dates_options(rng):
    return some_options(rng, style="authoryear", julian="true false", sorting="none")


def sorting_options(rng):
    return (
        name_limits(rng, "sort")
        + ","
        + some_options(
            rng,
            sorting="nty nyt nyvt ynt ydnt",
            sortlocale="en_US sv_SE de_DE de_DE_phonebook spanish nb_NO",
            sortcase="true false",
            sortupper="true false",
            useprefix="true false",
            nosortothers="true false",
        )
    )


def labels_options(rng):
    flags = "labeltitle labeltitleyear labeldateparts singletitle uniquetitle uniquebaretitle"
    flags += " uniquework uniqueprimaryauthor useprefix nohashothers"
    chosen = some_options(rng, **dict.fromkeys(flags.split(), "true true false"))
    return f"style=alphabetic,{name_limits(rng, 'alpha', 'cite')},{chosen}"


def uniquename_options(rng):
    modes = "init full allinit allfull mininit minfull"
    chosen = some_options(rng, uniquename=modes, useprefix="true false")
    return f"style=authoryear,uniquelist=false,{name_limits(rng, 'cite')},{chosen}"


def uniquelist_options(rng):
    modes = "false false init full full allinit allfull mininit minfull"
    chosen = some_options(rng, uniquename=modes, uniquelist="true true minyear")
    return f"style=authoryear,{name_limits(rng, 'cite', 'bib')},{chosen}"


def references_case(rng):
    """Entries that refer to later ones, so that there are no cycles."""
    keys = [f"KEY{n}" for n in range(8)]
    made = []
    for number in range(6):
        later = keys[number + 1 : 7]
        made.append(
            entry(
                rng.choice(["inbook", "book", "mvbook", "incollection", "collection"]),
                author=maybe(rng, 0.5, f"{rng.choice(FAMILIES)}, Ada"),
                title=rng.choice(TITLES),
                year=maybe(rng, 0.5, str(2000 + number)),
                crossref=maybe(rng, 0.4, rng.choice(later)),
                xref=maybe(rng, 0.2, rng.choice(later)),
                related=maybe(rng, 0.2, "KEY6"),
                xdata=maybe(rng, 0.2, "KEY7"),
                ids=f"KEY{number}alias",
                options=maybe(rng, 0.1, "useprefix"),
            )
        )
    last = entry(author="Zed, Bo", title="Last", date="1990-05", keywords="a, b")
    return [*made, last, entry("xdata", location="Oslo and Rome", series="Series")]


def alphabetic_template(rng):
    widths = ["strwidth=2", "varwidth", "varwidthnorm", "strwidth=4,padchar=x"]
    widths += ["strwidth=3,strside=right", "varwidthnorm,strfixedcount=2", "varwidth,strwidthmax=2"]
    width, extras = rng.choice(widths), ["", "uppercase", "namessep={/}", "noalphaothers"]
    extras += [] if "var" in width else ["names=2", "names={2-}"]
    return (
        rf"\DeclareLabelalphaTemplate{{\labelelement{{\field[strwidth=5,ifnames=1]{{editor}}"
        rf"\field[{width},{rng.choice(extras)}]{{labelname}}}}"
        r"\labelelement{\literal{-}}\labelelement{\field[strwidth=3,lowercase]{title}}}"
    )


TOPICS = {
    "names": (names_options, names_case),
    "dates": (dates_options, dates_case),
    "sorting": (sorting_options, works_case),
    "labels": (labels_options, works_case),
    "label templates": (labels_options, works_case),
    "references": (labels_options, references_case),
    "uniquename": (uniquename_options, coauthors_case),
    "uniquelist": (uniquelist_options, coauthors_case),
}


KNOWN = {
    ("uniquelist", 79): "with mininit, Biber shows one more name of two lists",
    ("uniquelist", 87): "Biber never finishes",
}
"""The jobs among the first hundred seeds that do not compare equal."""


def random_job(topic, seed, cases=20):
    """A document and its database."""
    rng = random.Random(f"{topic} {seed}")
    make_options, make_case = TOPICS[topic]
    options, bib, body = make_options(rng), [], []
    for case in range(cases):
        entries = {f"c{case}e{n}": made for n, made in enumerate(make_case(rng))}
        texts = (f"@{kind}{{{key}{fields}}}\n" for key, (kind, fields) in entries.items())
        bib += [text.replace("KEY", f"c{case}e") for text in texts]
        cited = rng.sample(list(entries)[:7], 4) if topic == "references" else entries
        body.append(rf"\begin{{refsection}}\nocite{{{','.join(cited)}}}\end{{refsection}}")
    preamble = alphabetic_template(rng) if topic == "label templates" else ""
    return document(options, preamble, "\n".join(body)), "".join(bib)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("topic", TOPICS)
def test_random_jobs_give_what_biber_gives(folder, topic, seed):
    if (topic, seed) in KNOWN:
        pytest.xfail(KNOWN[topic, seed])
    tex, bib = random_job(topic, seed)
    folder.write("paper.tex", tex)
    folder.write("refs.bib", bib)
    assert folder.spawn("pdflatex", "-draftmode", "-interaction=batchmode", "paper").status == 0
    (folder.path / "paper.log").unlink()  # Without it, no letter is respelled for pdfLaTeX.
    assert folder.spawn("biber", "paper").status == 0
    theirs = folder.read("paper.bbl")
    ours = folder.job()
    assert ours.status == 0, ours.out
    assert theirs.count(r"\entry") >= bib.count("@") / 2
    assert differences(theirs, ours.bbl) == []
