"""The styles that come with Bibulous: their wording, their punctuation, and how they typeset."""

import random
import re
import unicodedata

import pytest
from harness import ROOT, aux_file

FOLDER = ROOT / "src" / "bibulous" / "styles"
SAMPLES = (FOLDER / "sample.bib").read_text(encoding="utf-8")
AUTHOR_YEAR = ("authoryear", "apa", "chicago")
STYLES = ("numeric", "alpha", "ieee", "vancouver", "nature", "cv", *AUTHOR_YEAR)


@pytest.fixture
def items(folder):
    """The items of a job that reports nothing."""

    def items(style, bib, cite="*"):
        build = folder.build(f"{bib}\n", f"bibulous-{style}", cite=cite)
        assert (build.status, build.codes) == (0, []), build.out
        return build.items

    return items


def readable(text):
    """Emphasis as *stars*, and no other markup."""
    text = re.sub(r"\\href\{[^{}]*\}|\\(?:nolink)?url", "", text)
    text = re.sub(r"\\emph\{((?:[^{}]|\{[^{}]*\})*)\}", r"*\1*", text)
    text = re.sub(r"\\enquote\{((?:[^{}]|\{[^{}]*\})*)\}", r"“\1”", text)
    return re.sub("[{}]", "", text).replace("~", " ").replace(r"\&", "&")


def people(count):
    return " and ".join(f"A. Name{chr(ord('a') + n)}" for n in range(count))


@pytest.mark.parametrize("style", STYLES)
def test_a_style_describes_itself_and_keeps_its_lines_short(style):
    lines = (FOLDER / f"bibulous-{style}.bst").read_text(encoding="utf-8").splitlines()
    assert lines[0].startswith(f"# bibulous-{style}: ")
    assert max(map(len, lines)) <= 100


WORDING = {
    "numeric": {
        "erdos1959": "P. Erdős and A. Rényi. On Random Graphs I. "
        "*Publicationes Mathematicae Debrecen*, 6:290--297, 1959.",
        "karp1972": "R. M. Karp. Reducibility among Combinatorial Problems. In *Complexity of "
        "Computer Computations*, edited by R. E. Miller and J. W. Thatcher, pp. 85--103. "
        "Plenum Press, New York, 1972.",
        "nash1950": "J. F. Nash, Jr. *Non-Cooperative Games*. PhD thesis, Princeton University, "
        "1950.",
        "bell1876": "A. G. Bell. Improvement in Telegraphy. U.S. Patent 174,465, March 7, 1876.",
    },
    "alpha": {
        "fisher1936": "R. A. Fisher. *Iris*. Data set, UCI Machine Learning Repository, 1936. "
        "https://doi.org/10.24432/C56C76",
    },
    "authoryear": {
        "graham1994": "Graham, R. L., Knuth, D. E., and Patashnik, O. (1994). *Concrete "
        "Mathematics: A Foundation for Computer Science*, 2nd ed. Addison-Wesley, Reading, MA.",
        "einstein1905relativity": "Einstein, A. (1905b). Zur Elektrodynamik bewegter Körper. "
        "*Annalen der Physik*, 322(10):891--921.",
    },
    "apa": {
        "erdos1959": "Erdős, P., & Rényi, A. (1959). On random graphs I. "
        "*Publicationes Mathematicae Debrecen*, *6*, 290--297.",
        "karp1972": "Karp, R. M. (1972). Reducibility among combinatorial problems. In R. E. "
        "Miller & J. W. Thatcher (Eds.), *Complexity of computer computations* (pp. 85--103). "
        "Plenum Press.",
        "nash1950": "Nash, J. F., Jr. (1950). *Non-cooperative games* [Doctoral dissertation, "
        "Princeton University].",
        "r2023": "R Core Team. (2023). *R: A language and environment for statistical computing* "
        "(Version 4.3.0) [Computer software]. R Foundation for Statistical Computing. "
        "https://www.r-project.org/",
        "vanrossum2001": "van Rossum, G., Warsaw, B., & Coghlan, A. (2001, July 5). *Style guide "
        "for Python code*. Retrieved May 17, 2024, from https://peps.python.org/pep-0008/",
    },
    "ieee": {
        "he2016": "K. He, X. Zhang, S. Ren, and J. Sun, “Deep residual learning for image "
        "recognition,” in *Proceedings of the IEEE Conference on Computer Vision and Pattern "
        "Recognition*, Jun. 2016, pp. 770--778, doi: 10.1109/CVPR.2016.90.",
        "graham1994": "R. L. Graham, D. E. Knuth, and O. Patashnik, *Concrete Mathematics: A "
        "Foundation for Computer Science*, 2nd ed. Reading, MA: Addison-Wesley, 1994.",
        "vaswani2017": "A. Vaswani *et al.*, “Attention is all you need,” 2017, "
        "arXiv:1706.03762 [cs.CL].",
    },
    "chicago": {
        "karp1972": "Karp, Richard M. 1972. “Reducibility among Combinatorial Problems.” In "
        "*Complexity of Computer Computations*, edited by Raymond E. Miller and James W. "
        "Thatcher, 85--103. New York: Plenum Press.",
        "einstein1905relativity": r"\rule3em.4pt. 1905b. “Zur Elektrodynamik bewegter Körper.” "
        "*Annalen der Physik* 322 (10): 891--921.",
    },
    "nature": {
        "erdos1959": "Erdős, P. & Rényi, A. On Random Graphs I. *Publicationes Mathematicae "
        r"Debrecen* \textbf6, 290--297 (1959).",
        "vaswani2017": "Vaswani, A. *et al.* *Attention Is All You Need* (2017). "
        "arXiv:1706.03762 [cs.CL].",
    },
    "cv": {
        "bell1876": "A. G. Bell. Improvement in Telegraphy. U.S. Patent 174,465, March 7, 1876.",
    },
    "vancouver": {
        "erdos1959": "Erdős P, Rényi A. On random graphs I. Publicationes Mathematicae Debrecen. "
        "1959;6:290-7.",
        "karp1972": "Karp RM. Reducibility among combinatorial problems. In: Miller RE, Thatcher "
        "JW, editors. Complexity of computer computations. New York: Plenum Press; 1972. "
        "p. 85-103.",
        "vaswani2017": "Vaswani A, Shazeer N, Parmar N, Uszkoreit J, Jones L, Gomez AN, et al. "
        "Attention is all you need. 2017. arXiv:1706.03762 [cs.CL].",
        "vanrossum2001": "van Rossum G, Warsaw B, Coghlan A. Style guide for Python code "
        "[Internet]. 2001 Jul 5 [cited 2024 May 17]. Available from: "
        "https://peps.python.org/pep-0008/",
    },
}


@pytest.mark.parametrize("style", STYLES)
def test_the_wording_of_the_samples(items, style):
    texts = {item.key: readable(item.text) for item in items(style, SAMPLES)}
    assert {key: texts[key] for key in WORDING[style]} == WORDING[style]


PREPRINT = "@article{k, author = {A. Ash}, title = {Moss}, year = 2020, eprint = {2001.00001},"


@pytest.mark.parametrize(
    ("style", "entry", "text"),
    [
        ("apa", "@book{k, title = {Why Moss?}, publisher = {P}", "*Why moss?* (n.d.). P."),
        ("apa", "@book{k, editor = {A. Ash}, title = {T}", "Ash, A. (Ed.). (n.d.). *T*."),
        ("apa", "@manual{k, organization = {Org}, title = {T}", "Org. (n.d.). *T*."),
        ("apa", "@misc{k, title = {Das Moos}, langid = {german}", "*Das Moos*. (n.d.)."),
        ("ieee", "@misc{k, author = {A. Ash}, title = {Moss}", "A. Ash, “Moss.”"),
        ("ieee", "@misc{k, title = {Why?}, date = {2020-05}", "“Why?” May 2020."),
        ("numeric", "@misc{k, author = {A. Ash and others}", "A. Ash et al."),
        ("numeric", "@misc{k, title = {T}, date = {1984/1986}", "T. 1984--1986."),
        ("numeric", "@misc{k, title = {T}, eprint = {1}, eprinttype = {jstor}", "T. jstor: 1."),
        ("vancouver", "@misc{k, author = {Jean-Luc Marie Ash, Jr.}", "Ash JL Jr."),
        ("vancouver", "@article{k, journaltitle = {Br. Med. J.}, year = 1999", "Br Med J. 1999."),
        (
            "numeric",
            PREPRINT + "eprinttype = {arxiv}, eprintclass = {q-bio}",
            "A. Ash. Moss. 2020. arXiv:2001.00001 [q-bio].",
        ),
        ("apa", PREPRINT, "Ash, A. (2020). Moss. arXiv:2001.00001."),
    ],
)
def test_the_wording_of_sparse_entries(items, style, entry, text):
    assert [readable(item.text) for item in items(style, entry + "}")] == [text]


@pytest.mark.parametrize(
    ("style", "count", "ending"),
    [
        ("apa", 20, "Names, A., & Namet, A. (n.d.)."),
        ("apa", 21, r"Names, A., \dots\ Nameu, A. (n.d.)."),
        ("ieee", 6, "A. Namee, and A. Namef."),
        ("ieee", 7, "A. Namea *et al.*"),
        ("vancouver", 6, "Namee A, Namef A."),
        ("vancouver", 7, "Namee A, Namef A, et al."),
    ],
)
def test_long_lists_of_authors(items, style, count, ending):
    (item,) = items(style, f"@misc{{k, author = {{{people(count)}}}}}")
    assert readable(item.text).endswith(ending)


@pytest.mark.parametrize("style", STYLES)
def test_an_article_without_its_journal_is_reported(folder, style):
    build = folder.build("@article{k, author = {A. Ash}, title = {Moss}}\n", f"bibulous-{style}")
    assert build.codes == ["missing-field"]
    assert re.search(r"Moss\.\}?$", build.texts[0])


def test_the_styles_stay_short():
    """Definition lines, the base's included, for each style."""
    texts = [
        path.read_text(encoding="utf-8")
        for path in FOLDER.glob("*.bst")
        if "imported" not in path.name
    ]
    lines = [line for text in texts for line in text.splitlines()]
    definitions = [line for line in lines if re.match(r"[^#]", line) and line[-1] != ":"]
    assert len(definitions) <= 60 * len(STYLES)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("option", "before", "after"),
    [
        ("maxauthors = 1", "Birch", "et al."),
        ("show_urls = False", "example.org", "Moss"),
        ("locale = de", "2nd", "2. Aufl."),
        ("owner = Bo Birch", "", r"\textbf"),
    ],
)
def test_every_style_honours_the_options(folder, style, option, before, after):
    bib = """@book{k, author = {Ada Ash and Bo Birch}, title = {Moss}, edition = 2,
        url = {https://example.org}}\n"""
    plain = readable(folder.build(bib, f"bibulous-{style}").texts[0])
    changed = folder.build(bib, f"EXTENDS: bibulous-{style}\nOPTIONS:\n{option}\n").texts[0]
    assert before in plain
    assert after in readable(changed)
    assert readable(changed) != plain
    assert not before or before not in changed


@pytest.mark.parametrize("style", STYLES)
def test_nothing_is_invented_and_a_missing_field_costs_only_itself(folder, style):
    bib = """@article{a, author = {Ada Ash}, title = {Moss}, volume = 77, pages = {31}, year = 1999}
        @misc{b, title = {Fern}, eprint = {CNN}}
        @IEEEtranBSTCTL{control, CTLuse_url = {no}}\n"""
    texts = {item.key: item.text for item in folder.build(bib, f"bibulous-{style}").items}
    assert texts.keys() == {"a", "b"}
    assert all(part in texts["a"] for part in ("77", "31", "1999"))
    assert "arXiv" not in texts["b"]


def test_a_publication_list_has_headings_and_counts_down(folder):
    lines = folder.run("preview", "bibulous-cv").out.splitlines()
    assert (lines[0], lines[1][:4], lines[-2], lines[-1][:4]) == ("2023", "[13]", "1876", "[1] ")


def test_alpha_labels_are_unique(items):
    names = ["Li", "Li", "Lia", "{Ö}z", r"\"Oz"]
    bib = "\n".join(f"@misc{{k{n}, author = {{{name}}}}}" for n, name in enumerate(names))
    assert len({item.label for item in items("alpha", bib)}) == len(names)


@pytest.mark.parametrize("style", AUTHOR_YEAR)
def test_author_year_order(items, style):
    works = [("A. Ash", ""), ("A. Ash", 1999), ("A. Ash", 2020), ("A. Ash and Z. Yew", 1950)]
    works += [("A. B. Ash", 1900), ("Z. Ash", 1), ("Ash Birch, A.", 1), ("A. Ashby", 1800)]
    bib = [f"@misc{{k{n}, author = {{{a}}}, year = {{{y}}}}}" for n, (a, y) in enumerate(works)]
    listed = items(style, "\n".join(reversed(bib)))
    assert [item.key for item in listed] == [f"k{n}" for n in range(len(works))]


@pytest.mark.parametrize("style", AUTHOR_YEAR)
def test_an_organisation_sorts_among_people(items, style):
    bib = """@misc{d, author = {Zoe Yew}} @misc{c, organization = {Moss Club}, year = 2}
        @misc{b, author = {{Moss Club}}, year = 1} @misc{a, author = {Zoe Moss}}\n"""
    assert [item.key for item in items(style, bib)] == list("abcd")


@pytest.mark.parametrize("style", ["apa", "ieee", "vancouver", "nature"])
@pytest.mark.parametrize(
    ("editor", "is_plural"),
    [("{Food and Drug Administration}", False), ("A. Ash AND B. Yew", True)],
)
def test_editors_are_counted_as_names(folder, style, editor, is_plural):
    bib = f"@incollection{{k, author = {{O}}, title = 1, booktitle = 2, editor = {{{editor}}}}}"
    (word,) = re.findall(
        r"\b(?:[Ee]ds?|editors?)\b", folder.build(bib, f"bibulous-{style}").texts[0]
    )
    assert word.endswith("s") == is_plural


@pytest.mark.parametrize(
    ("style", "entry", "text"),
    [
        ("vancouver", "book{k, title = {T}, translator = {Ash and Yew}", "Yew, translators."),
        ("vancouver", "book{k, title = {T}, translator = {Ash}", "Ash, translator."),
        ("apa", "book{k, title = {T}, narrator = {Ash and Yew}", "Yew, Narrs.)"),
        (
            "apa",
            "report{k, author = {A}, title = {T}, institution = {I}, address = {Oslo}",
            "*. I.$",
        ),
        ("apa", "phdthesis{k, author = {A}, title = {T}, school = {S}, address = {Oslo}", "S].$"),
        ("apa", "unpublished{k, author = {A}, title = {T}, address = {Oslo}", "Oslo.$"),
        ("apa", "book{k, title = {T}, date = {2019--2020}", "(2019--2020)"),
        *(
            (style, "incollection{k, title = {T}, booktitle = {" + title + "}", text)
            for style in ("apa", "vancouver")
            for title, text in [
                ("SCG '89", "SCG '89"),
                ("A NeurIPS Guide to 3D in the U.S.A.", "A NeurIPS guide to 3D in the U.S.A."),
                ("HANDBOOK OF MOSS", "Handbook of moss"),
            ]
        ),
        *(
            (style, "misc{k, title = {" + title + "}", text)
            for style in ("apa", "ieee", "vancouver")
            for title, text in [
                ("Why Moss? A Reply! The End", "Why moss? A reply! The end"),
                (r"At 1.9 Å, 2\AA{} and in Čech Theory", r"At 1.9 Å, 2\AA and in Čech theory"),
                ("UN ÉTÉ", "Un été"),
            ]
        ),
    ],
)
def test_a_detail_of_the_wording(folder, style, entry, text):
    """`$` is the end of the item."""
    (item,) = folder.build(f"@{entry}}}\n", f"bibulous-{style}", "--strict").texts
    assert text in f"{readable(item)}$"


# Any subset of the optional fields

REQUIRED = {
    "article": "journal",
    **dict.fromkeys(["incollection", "inproceedings", "conference"], "title booktitle"),
    **dict.fromkeys(["phdthesis", "mastersthesis", "thesis"], "title school"),
    **dict.fromkeys(["book", "inbook", "manual", "proceedings", "unpublished"], "title"),
    **dict.fromkeys(["techreport", "report", "patent", "software", "dataset"], "title"),
    **dict.fromkeys(["misc", "booklet", "online"], ""),
}
VALUES = {
    "author": ["Ada Ash", "Ash, Jr., Ada and Bo Birch", "Ada Ash and others", "{Ferns Inc.}"],
    "editor": ["Cy Cedar", "Cy Cedar and Di Dogwood and others", people(8)],
    "title": ["Moss", "Why Moss?", "Moss Etc."],
    "booktitle": ["Mosses", "Mosses!"],
    "journal": ["Forest Notes", "For. Not."],
    "publisher": ["Frond Press", "Frond Ltd."],
    "address": ["Oslo", "Washington, D.C."],
    "note": ["Reprinted", "Reprinted."],
    "edition": ["2", "Second", "2nd edition"],
    "pages": ["7", "101--117"],
    "month": ["5", "9"],
    "date": ["2020", "2020-05-17"],
    "urldate": ["2024-05-17", "last spring"],
    "doi": ["10.5555/moss"],
    "url": ["https://example.org/moss"],
    "eprint": ["2001.00001"],
    "archiveprefix": ["arXiv"],
    "year": ["2020"],
    **{name: ["12"] for name in "volume number chapter version eid".split()},
    **{
        name: [name.title()]
        for name in """series school institution organization howpublished type holder
        primaryclass""".split()
    },
}
STRAY = re.compile(
    r"""\?\?\?|^\W*$|^[ ,.;:)]|[ ,;:(]$|\ \ |\ [,.;:)\]]|[(\[][ ,.;:)\]]|\*\*|“[ ,.]*”
    |[,;:][*”]*[,.;:)]|[.?!][*”]*\.|[?!],|,”$|(?<!-)\b(?:In|in|by|of|pp?\.|vol\.|no\.)[ ]?[,.]""",
    re.VERBOSE,
)


def sparse_entries():
    chance = random.Random(1)
    for kind, required in REQUIRED.items():
        subsets = [[name] for name in VALUES]
        if not required:  # Then it takes a field that says something on its own.
            subsets = [[name] for name in "author editor title year note url doi eprint".split()]
            subsets += [["howpublished"], ["organization"]]
        for size in (3, 6, 12, 20) * 8:
            subsets.append([*chance.sample(list(VALUES), size), *([] if required else ["title"])])
        for number, subset in enumerate(subsets):
            names = dict.fromkeys([*required.split(), *subset])
            fields = ", ".join(f"{name} = {{{chance.choice(VALUES[name])}}}" for name in names)
            yield f"{kind}{number}", f"@{kind}{{{kind}{number}, {fields}}}"


@pytest.mark.parametrize("style", STYLES)
def test_no_subset_of_fields_leaves_stray_punctuation(folder, style):
    entries = dict(sparse_entries())
    build = folder.build("\n".join([*entries.values(), ""]), f"bibulous-{style}")
    texts = dict(re.findall(r"(?m)^\\bibitem.*\{(\w+)\}\n(.*)$", build.bbl))
    assert texts.keys() == entries.keys()
    stray = [(entries[key], text) for key, text in texts.items() if STRAY.search(readable(text))]
    assert stray[:5] == []
    assert (build.status, build.codes) == (0, [])


# With TeX

AWKWARD = r"""
@misc{one, organization = {Fern Society (Europe)}, title = {Ferns [Draft]}, doi = {10.5555/a_b\#c}}
@misc{two, organization = {Fern Society (Europe)}, title = {Mosses}, url = {https://x.org/a%20_b}}
"""


@pytest.fixture
def typeset(folder):
    """The text of a document that lists every entry."""

    def typeset(style, packages, body, database="refs"):
        folder.write("refs.bib", SAMPLES + AWKWARD)
        folder.write("paper.aux", aux_file("*", f"bibulous-{style}", database))
        assert folder.job().codes == []
        preamble = rf"\documentclass{{article}}\usepackage[T1]{{fontenc}}{packages}"
        folder.write(
            "paper.tex",
            rf"{preamble}\usepackage{{lmodern}}\begin{{document}}\raggedright {body}"
            rf"\bibliography{{{database}}}\end{{document}}",
        )
        for _ in range(2):
            run = folder.spawn("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper")
            assert run.status == 0, run.out[-2000:]
        assert not re.search(r"Warning|Overfull", run.out), run.out
        text = folder.spawn("pdftotext", "-layout", "paper.pdf", "-").out
        return " ".join(unicodedata.normalize("NFKC", text).split())

    return typeset


def natbib(style):
    return r"\usepackage{natbib}" if style in AUTHOR_YEAR else r"\usepackage[numbers]{natbib}"


@pytest.mark.tex
@pytest.mark.parametrize("links", ["", r"\usepackage{hyperref}"], ids=["plain", "hyperref"])
@pytest.mark.parametrize("style", STYLES)
def test_without_natbib(typeset, style, links):
    page = typeset(style, links, r"\cite{einstein1905relativity}")
    if style in AUTHOR_YEAR:
        assert page.startswith("[Einstein 1905b] References Bell, A")
    else:
        starts = {"alpha": "[Ein05b] References [Bel76]", "cv": "[4] References 2023 [15]"}
        assert page.startswith(starts.get(style, "[2] References [1]"))
    assert "10.5555/a_b#c" in page.replace(" ", "")


@pytest.mark.tex
@pytest.mark.parametrize("style", [style for style in STYLES if style not in AUTHOR_YEAR])
def test_numbers_with_natbib_and_hyperref(typeset, style):
    page = typeset(style, natbib(style) + r"\usepackage{hyperref}", r"\citep{erdos1959,karp1972}")
    starts = {"alpha": "[ER59, Kar72]", "cv": "[8, 9] References 2023 [15]"}
    assert page.startswith(starts.get(style, "[3, 5] References [1]"))


@pytest.mark.tex
@pytest.mark.parametrize(
    ("style", "options", "start"),
    [
        ("numeric", "", "[3, 5] References [1]"),
        ("numeric", "round", "(3; 5) References [1]"),
        ("alpha", "", "[ER59, Kar72]"),
    ],
)
def test_numbers_with_natbib_in_its_author_year_mode(typeset, style, options, start):
    page = typeset(style, rf"\usepackage[{options}]{{natbib}}", r"\citep{erdos1959,karp1972}")
    assert page.startswith(start)


@pytest.mark.tex
@pytest.mark.parametrize("links", ["", r"\usepackage{hyperref}"], ids=["plain", "hyperref"])
@pytest.mark.parametrize(("style", "and_"), [("authoryear", "and"), ("apa", "&")])
def test_author_year_with_natbib(typeset, style, and_, links):
    body = r"""\citet{graham1994}; \citep{einstein1905light,einstein1905relativity};
        \citeauthor*{graham1994}; \Citet{vanrossum2001}; \citep{one,two}."""
    assert typeset(style, natbib(style) + links, body).startswith(
        f"Graham et al. (1994); (Einstein, 1905a,b); Graham, Knuth, {and_} Patashnik; "
        "Van Rossum et al. (2001); (Fern Society (Europe), n.d.-a,n.d.-b)."
    )


@pytest.mark.tex
@pytest.mark.parametrize("style", STYLES)
def test_tex_lives_examples(folder, typeset, style):
    assert "???" not in typeset(style, natbib(style), "", database="xampl")
    folder.write("paper.aux", aux_file("*", f"bibulous-{style}", "biblatex-examples"))
    build = folder.job()
    assert build.codes.count("unknown-type") == 2  # Its two @set entries.
    assert {item.key for item in build.items if "???" in item.text} <= {"set", "stdmodel"}


@pytest.mark.parametrize("style", ["numeric", "apa", "ieee"])
@pytest.mark.parametrize(
    ("kind", "field"),
    [("article", "journal"), ("inproceedings", "booktitle"), ("phdthesis", "school")],
)
def test_a_warning_names_just_the_field_that_is_missing(folder, style, kind, field):
    build = folder.build(f"@{kind}{{a, author = {{Gauss}}, title = {{T}}}}\n", f"bibulous-{style}")
    assert f'"a" has no {field}, which the style expects' in build.out


@pytest.mark.parametrize("style", ["numeric", "alpha", "authoryear", "ieee"])
def test_only_a_link_that_may_change_gets_its_date(folder, style):
    fields = r"title = {T}, url = {http://x.org/{~}me/a{\_}b}, urldate = {2020-01-05}"
    bib = f"@misc{{a, {fields}}}\n@misc{{b, {fields}, doi = {{10.1/x}}}}\n"
    texts = {item.key: item.text for item in folder.build(bib, f"bibulous-{style}").items}
    assert ("Accessed" in texts["a"], "Accessed" in texts["b"]) == (True, False)
    assert r"\url{http://x.org/~me/a_b}" in texts["a"]


@pytest.mark.parametrize(
    ("language", "shown"),
    [("german", "Über Moos"), ("en-GB", "Über moos"), ("newzealand", "Über moos")],
)
def test_sentence_case_is_for_english_titles(folder, language, shown):
    bib = f"@misc{{a, title = {{Über Moos}}, language = {{{language}}}}}\n"
    assert shown in folder.build(bib, "bibulous-apa").texts[0]


@pytest.mark.parametrize("style", ["numeric", "authoryear"])
def test_the_item_command_appears_once_for_each_item(folder, style):
    bib = "@misc{a, author = {Gauss}, year = 1801}\n"
    assert folder.build(bib, f"bibulous-{style}").bbl.count("\\bibitem") == 1
