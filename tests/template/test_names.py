import pytest

PARTS = "/".join(
    f"[<authorlist.0.{part}>]" for part in ("first", "middle", "prefix", "last", "suffix")
)


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("Plato", "///Plato/"),
        ("Ada Byron", "Ada///Byron/"),
        ("Ada~B. C. King", "Ada/B. C.//King/"),
        (r"Ada B.\ King", "Ada/B.//King/"),
        (r"\TUG\ Board", r"\TUG{}///Board/"),
        ("Jan van der Berg", "Jan//van der/Berg/"),
        ("Ana de la Cruz Vega", "Ana//de la/Cruz Vega/"),
        ("van Berg", "//van/Berg/"),
        ("Tom Ray Jr.", "Tom///Ray/Jr."),
        ("van der Berg, Jan P.", "Jan/P./van der/Berg/"),
        ("Van Dyke, Jo", "Jo///Van Dyke/"),
        ("Tom Ray, III", "Tom///Ray/III"),
        ("de Ray, Jr., Tom U.", "Tom/U./de/Ray/Jr."),
        ("Ray, Tom, Jr.", "Tom///Ray/Jr."),
        ("Tom, U. V., De, Ray", "Tom/U. V./De/Ray/"),
        ("Tom, , , Ray, Esq.", "Tom///Ray/Esq."),
        ("Anne-Marie Roux-Petit", "Anne-Marie///Roux-Petit/"),
        ("{Smith, Jones and Co.}", "///{Smith, Jones and Co.}/"),
        ("Jo {van Berg}", "Jo///{van Berg}/"),
        ("Jo {van} Berg", "Jo/{van}//Berg/"),
        (r"Jo {\'E}mile Zola", r"Jo/{\'E}mile//Zola/"),
        ("Jo Émile Zola", "Jo/Émile//Zola/"),
        (r"Tom {\`a} Kempis", r"Tom//{\`a}/Kempis/"),
        ("Tom à Kempis", "Tom//à/Kempis/"),
        (r"Jos\'e Nu\~nez", r"Jos\'e///Nu\~nez/"),
        (r"Fran\c cois \v Simon", r"Fran\c cois///\v Simon/"),
        (r"\L ukasz Stra\ss er", r"\L ukasz///Stra\ss er/"),
        ("Лев Николаевич Толстой", "Лев/Николаевич//Толстой/"),
        ("山田 太郎", "山田///太郎/"),
    ],
)
def test_parts_of_a_name(render, name, parts):
    assert render(PARTS, f"author = {{{name}}}") == parts


@pytest.mark.parametrize(
    ("names", "separator", "text"),
    [
        ("Ash AND Bo and\n Cy", "and", "Ash/Bo/Cy"),
        ("Rand Anders and {Bo and Cy}", "and", "Anders/{Bo and Cy}"),
        (r"Gau\ss{} and Bo", "and", r"Gau\ss{}/Bo"),
        ("Ada E Neri e Bo Verdi", "e", "Neri/Verdi"),
        ("Ash;Bo ; Cy", ";", "Ash/Bo/Cy"),
    ],
)
def test_the_separator(render, names, separator, text):
    loop = "<authorlist.0.last>/.../<authorlist.N.last>"
    assert render(loop, f"author = {{{names}}}", options=f"name_separator = {separator}") == text


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ("", "J.-P. M. A. de Roux, Jr."),
        ("namelist_format = last_name_first", "de Roux, J.-P. M. A., Jr."),
        ("period_after_initial = False", "J-P M A de Roux, Jr."),
        ("terse_inits = True", "J-PMA de Roux, Jr."),
        ("use_name_ties = True", "J.-P.~M.~A. de Roux, Jr."),
        ("use_firstname_initials = False", "Jean-Paul Marie A. de Roux, Jr."),
    ],
)
def test_the_standard_format(render, options, text):
    assert render("<au>", "author = {de Roux, Jr., Jean-Paul Marie A.}", options=options) == text


@pytest.mark.parametrize(
    "ending", [" and others", " and Others", " and et al.", " et al.", ", et~al"]
)
def test_ways_to_say_that_there_are_more(render, ending):
    assert render("<au>", f"author = {{Al Ash{ending}}}") == r"A. Ash, \textit{et al.}"


def test_initials_without_periods(render):
    assert render("<v.initial()>", "v = {Al Bo}", options="period_after_initial = False") == "A B"


@pytest.mark.parametrize(
    ("template", "names", "options", "text"),
    [
        ("<au>", "A B", "", "A and B"),
        ("<au>", "A B C D E F G H I", "", "A, B, C, D, E, F, G, H, and I"),
        ("<au>", "A B C D E F G H I J", "", r"A, B, C, D, E, F, G, H, I, \textit{et al.}"),
        ("<au>", "A B C", "maxauthors = 3\nminauthors = 1", "A, B, and C"),
        ("<au>", "A B C D", "maxauthors = 3\nminauthors = 1\netal_message = +", "A+"),
        ("<au>", "A B C D", "maxauthors = 2\netal_message = +", "A, B+"),
        ("<au>.", "A others", "", r"A, \textit{et al.}"),
        ("<au>", "A others", r"etal_message = , \\textit{et al.}", r"A, \textit{et al.}"),
        ("<ed>", "A", "", "A, ed."),
        ("<ed>", "A B C D E", "", "A, B, C, D, and E, eds"),
        ("<ed>", "A B C D E F", "", r"A, B, C, D, E, \textit{et al.}, eds"),
        ("<ed>", "A B C", "maxeditors = 2\nmineditors = 1\netal_message = +\nedmsg2 = !", "A+!"),
        ("<ed>", "A", "edmsg1 = ~(Hg.)", "A~(Hg.)"),
        ("<editorlist.format_authorlist()>", "A B", "", "A and B"),
    ],
)
def test_lists_of_names(render, template, names, options, text):
    people = " and ".join(names.split())
    assert (
        render(template, f"author = {{{people}}}, editor = {{{people}}}", options=options) == text
    )
