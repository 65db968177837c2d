import pytest


@pytest.mark.parametrize(
    ("steps", "value", "text"),
    [
        ("initial()", "Maria", "M"),
        ("initial()", "Maria Ana", "M. A"),
        ("initial()", "J.R.R.", "J. R. R"),
        ("initial()", "Wei-L.", "W.-L"),
        ("initial()", "Bill (William)", "B"),
        ("initial()", r"{\v{S}}imon \'Emile {\O}ystein Łucja", "Š. É. Ø. Ł"),
        ("initial()", "X\u0301ena", r"{\'X}"),
        ("initial()", "Ю\u0301рий", "Ю\u0301"),
        ("initial()", r"{\relax Yu}ri", "Yu"),
        ("initial().compress()", "Maria Ana", "MA"),
        ("initial().tie()", "Maria Ana", "M.~A"),
        ("frenchinitial()", "Chloé Gnat Lluc Phil Ssu Théo Carl", "Ch. Gn. Ll. Ph. Ss. Th. C"),
        ("frenchinitial()", "Jean-Philippe", "J.-Ph"),
        ("compress()", r"a b. \v S \TeX c", r"ab.\v{S}\TeX{}c"),
        ("tie()", r"a b\ c \TeX d", r"a~b~c~\TeX d"),
        ("lower()", r"ÉA {B} \LaTeX\ $X$ \AE \url{A}", r"éa {b} \LaTeX\ $X$ \ae \url{A}"),
        ("upper()", r"é \emph{b} $x\$y$ \c{c} {\o} \'\i a", r"É \emph{B} $x\$y$ \c{C} {\O} \'IA"),
        ("sentence_case()", "The {DNA} Of {B}ayes: A Tale", "The {DNA} of {B}ayes: a tale"),
        ("sentence_case()", "élan VITAL", "Élan vital"),
        ("sentence_case()", r"\'Etude In $N$ \LaTeX", r"\'Etude in $N$ \LaTeX"),
        ("sentence_case()", "``Quoted'' Words", "``Quoted'' words"),
        ("sentence_case()", "{iPod} Use", "{iPod} use"),
        ("sentence_case()", "3D Printing", "3D printing"),
        ("sentence_case()", "10 Things", "10 things"),
        ("sentence_case(:)", "One Thing: Another Thing", "One thing: Another thing"),
        ("purify()", r"\emph{Caf\'e}~{\ss} $\alpha$ \& {\TeX} na\"{\i}f", r"Café ß α \& TeX naïf"),
        ("purify()", r"{\MF}", "MF"),
        ("2:5", "abcdefg", "cdef"),
        ("-3:-1", "abcdefg", "efg"),
        ("-3:-2", "abcdefg", "ef"),
        ("0:1", r"{\"O}\ss{}x", "Öß"),
        (":1", r"A\&B", r"A\&"),
        ("5:", "abcdefg", "fg"),
        ("len()", r"G{\"o}del", "5"),
        ("to_namelist().len()", "A and B", "2"),
        ("zfill(4)", "42", "0042"),
        ("remove_leading_zeros()", "0030", "30"),
        ("remove_leading_zeros()", "00", "0"),
        ("replace(a, b)", "xax", "x bx"),
        ("replace( ,)", "a b c", "abc"),
        (r"replace(A. B,\textbf{A. B})", "A. B", r"\textbf{A. B}"),
        ('replace(", ",;)', "a, b", "a;b"),
        ("replace((a),[>])", "x(a)", "x[>]"),
        *(("ordinal()", n[:-2], n) for n in ("1st", "2nd", "3rd", "4th", "11th", "21st", "112th")),
        ("ordinal()", "{3}", "3rd"),
        ("monthname()", "{Jun}", "June"),
        ("ordinal()", "Second", "Second"),
        ("monthname()", "3", "March"),
        ("monthname()", "sept.", "September"),
        ("monthname()", "Spring", "Spring"),
        ("monthname()", "13", "13"),
        ("monthname()", "1~14", "January~14"),
        ("monthabbrev()", "11", "Nov"),
        ("monthabbrev()", "June", "Jun"),
        ("monthabbrev()", "07--08", "Jul--Aug"),
        ("monthabbrev(.)", "4-5", "Apr.-May"),
        ("monthabbrev(.)", "11, 12", "Nov., Dec."),
        ("monthabbrev(.)", "Spring", "Spring"),
        ("split(-).1", "2020-05-17", "05"),
        ("split(-).3", "2020-05-17", "undefined"),
        ("split(-).0", "-50", "undefined"),
        ("split(;)", "a; b;; c", "a, b, c"),
        ('split("").N', "a b c", "c"),
        ("trim()", ", ; a, b.", "a, b."),
        ("trim()", ",", "undefined"),
        ("page_range()", "5 - 9, 12–14, 20", "5--9, 12--14, 20"),
        ("page_range()", r"5\textendash 9", "5--9"),
        ("page_range()", "12-1--12-9", "12-1--12-9"),
        ("page_range(short)", "132--138, 198-203, 99--101", "132--8, 198--203, 99--101"),
        ("page_range(short)", "S112--S118", "S112--8"),
        ("page_range(short)", "xii--xiv", "xii--xiv"),
        ("page_range(short)", "7--7", "7--7"),
        ("exists()", "x", "{}"),
        ("exists(many)", "x", "2"),
        ("exists(absent)", "x", "undefined"),
        ('exists("pp.")', "x", "pp."),
        ("null()", "x", "undefined"),
        ("if_str_equal(x, one, many)", "x", "1"),
        ("if_str_equal(y, one, many)", "x", "2"),
        ('if_str_equal(x, "a, b", many)', "x", "a, b"),
        ("if_num_equals(many, 2, one, many)", "x", "x1"),
        ("if_num_equals(many, 3, one, many)", "x", "x2"),
    ],
)
def test_operator(render, steps, value, text):
    assert render(f"[<v.{steps}>|undefined]", f"v = {{{value}}}, one = 1, many = 2") == text


@pytest.mark.parametrize("steps", ["exists()", "len()", "zfill(2)", "to_namelist().0.last", "0:1"])
def test_an_operator_leaves_the_undefined_undefined(render, steps):
    assert render(f"[<v.{steps}>|undefined]") == "undefined"


@pytest.mark.parametrize(
    ("template", "editor", "text"),
    [
        ("<t.if_singular(editorlist, field, special)>", "Ash", "TF"),
        ("<t.if_singular(editorlist, field, special)>", "Ash and Bo", "TS"),
        ("<t.if_singular(editorlist, field, special)>", "Ash and others", "TS"),
        ("<t.if_singular(editorlist, edmsg1, option.edmsg2)>", "Ash", "T, ed."),
        ("<t.if_singular(editorlist, edmsg1, option.edmsg2)>", "Ash and Bo", "T, eds"),
        ("<t.if_singular(editorlist, own, own)>", "Ash", "T(own)"),
        ("<ed.if_singular(editorlist, edmsg1, edmsg2)>", "Ash", "Ash, ed."),
    ],
)
def test_if_singular(render, template, editor, text):
    fields = f"t = {{T}}, field = {{F}}, editor = {{{editor}}}"
    assert render(template, fields, specials="special = S", options="own = (own)") == text


@pytest.mark.parametrize(
    ("locale", "text"),
    [
        ("en", "March Nov 2nd"),
        ("en_GB.UTF-8", "March Nov 2nd"),
        ("nb", "Mars Nov 2."),
        ("fr", "Mars Nov. 2e"),
        ("de_DE", "März Nov 2."),
        ("ja", "3月 11月 第2"),
    ],
)
def test_months_and_ordinals_follow_the_locale(render, locale, text):
    template = "<a.monthname()> <b.monthabbrev()> <c.ordinal()>"
    assert render(template, "a = 3, b = 11, c = 2", "--locale", locale) == text


@pytest.mark.parametrize(
    ("template", "values", "texts"),
    [
        ("<v.uniquify(a)>", "X Y X X", "X Y Xa Xb"),
        ("<v.uniquify(A)>", "X X X", "X XA XB"),
        ("<v.uniquify(1)>", "X Y X", "X1 Y1 X2"),
        ("<v.uniquify(a)>", "X X Xa", "X Xb Xa"),
        ("<v>[<v.letter_suffix()>]", "2020 2021 2020", "2020a 2021 2020b"),
        ("x[<v.letter_suffix()>]", r"ö {\"o}", "xa xb"),
    ],
)
def test_values_among_the_other_entries(build, database, template, values, texts):
    assert build(template, database("v", values.split())).texts == texts.split()


def test_letters_follow_the_sorted_list_and_continue_after_z(build, database):
    bib = database("year", ["2020"] * 28)
    result = build("<year.letter_suffix()>", bib, options="sort_order = reverse")
    assert (result.keys[0], result.texts[0], result.texts[25:]) == ("k27", "a", ["z", "aa", "ab"])


@pytest.mark.parametrize(
    ("month", "text"), [('"10~" # jan', "10~Jan"), ('jan # "~10"', "Jan~10"), ('"3" # "~x"', "3~x")]
)
def test_a_day_on_either_side_of_a_month_macro(folder, month, text):
    style = "TEMPLATES:\nmisc = <month.monthabbrev()>\n"
    assert folder.build(f"@misc{{a, month = {month}}}\n", style).texts == [text]


@pytest.mark.parametrize(
    ("title", "text"),
    [
        (r"R\&D at 5\% of \$3, \#1 a\_b", r"R\&D at 5\% of \$3, \#1 a\_b"),
        (r"CO$_2$ and $x^2$", "CO2 and x2"),
        (r"\textcolor{red}{Ash} \href{https://example.org}{Birch}\hspace{1cm}C", "Ash Birch C"),
    ],
)
def test_purify_gives_the_words_as_valid_latex(render, title, text):
    assert render("<title.purify()>", f"title = {{{title}}}") == text


@pytest.mark.parametrize(("fields", "text"), [("a = 0", "Y"), ("a = 1", "N"), ("", "none")])
def test_a_long_chain_of_comparisons(render, fields, text):
    chain = "".join(f'.if_str_equal({n}, {n + 1}, "N")' for n in range(90))
    assert render(f'[<a{chain}.if_str_equal(90, "Y", "N")>|none]', fields) == text


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("full", "3--10, 100--104, 107--108, 321--328, 1496--1504, S12--S19"),
        ("two_digits", "3--10, 100--04, 107--08, 321--28, 1496--504, S12--19"),
        ("chicago", "3--10, 100--104, 107--8, 321--28, 1496--504, S12--19"),
        ("chicago15", "3--10, 100--104, 107--8, 321--28, 1496--1504, S12--19"),
    ],
)
def test_the_forms_of_a_range(render, form, expected):
    pages = "pages = {3-10, 100-104, 107-8, 321-28, 1496-1504, S12-S19}"
    assert render(f"<pages.page_range({form})>", pages) == expected


@pytest.mark.parametrize(
    ("template", "value", "expected"),
    [
        ("<v.strip_periods()>", r"J. \.Izmir Univ.", r"J \.Izmir Univ"),
        (
            "<v.headline_case()>",
            r"on input/output in \'ete x-rays of",
            r"On Input/Output in \'Ete x-Rays Of",
        ),
        (
            "<v.headline_case(lower)>",
            "Part A Of The {moss}: The End",
            "Part A of the {moss}: The End",
        ),
        ("<v.roman()> <v.ordinal_word()>", "14", "xiv fourteenth"),
        ("<v.plural(no., nos.)>", r"3 \& 4", "nos."),
        ("<v.plural(no., nos.)>[ <v.is_numeric()>]", "TR-41", "no."),
        ('<v.initials(". ", keep_names)>', "Priya K", "Priya K."),
        ("<v.date(year)>, <v.date(month_day)>", "2020-05~", "ca.~2020, May"),
    ],
)
def test_operators_for_journals(render, template, value, expected):
    assert render(template, f"v = {{{value}}}") == expected


def test_headline_case_leaves_other_languages(render):
    assert (
        render("<title.headline_case()>", "title = {Die alte Zeit}, langid = {ngerman}")
        == "Die alte Zeit"
    )


def test_a_style_may_bring_its_own_months_and_ordinals(render):
    months = ", ".join(f"m{number}" for number in range(1, 13))
    terms = f"TERMS:\nmonth_names = {months}\nordinal_endings = e, 1: re, *1: x, *11: y"
    template = "<month.monthname()> <date.date(long)> " + " ".join(
        f"<{v}.ordinal()>" for v in "abcd"
    )
    fields = "year = 2020, month = mar, a = 1, b = 21, c = 111, d = 4"
    assert render(template, fields, specials=terms) == "m3 m3 2020 1re 21x 111y 4e"


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("<title>, <year>", "Why?, 2020"),
        (r"\textit{<title>}: <year>.[. <year>;]!", r"\textit{Why?} 2020. 2020!"),
        ("“<year>”[, <year> ][. <year>]", "“2020,” 2020. 2020"),
        ('<join ". " [“<title>”] year>', "“Why?” 2020"),
    ],
)
def test_merged_punctuation(render, template, expected):
    options = "merge_punctuation = True\npunctuation_in_quotes = True"
    assert render(template, "title = {Why?}, year = 2020", options=options) == expected


def test_a_style_may_choose_the_template_and_give_advice_once(folder):
    style = """TEMPLATES:\narticle = A\\relax\nmisc = M\\relax\nSPECIAL-TEMPLATES:
item.type = <if no journal>misc\nlist.advice = <if no year>give <citekey> a year"""
    result = folder.build("@article{a, journal = {J}}\n@article{b,}\n", style)
    assert (result.texts, result.codes) == ([r"A\relax", r"M\relax"], ["style-advice"])
    assert "give a a year" in result.blg
