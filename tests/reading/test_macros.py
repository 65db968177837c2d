import pytest


@pytest.mark.parametrize(
    ("strings", "title"),
    [
        ('@string{M = "x"}', "x"),
        ("@STRING( m = {a } # 1 )", "a 1"),
        ('@string{n = " x "} @string{m = "<" # n # ">"}', "< x >"),
        ('@string{m = "old"} @string{n = m} @string{m = "new " # n}', "new old"),
        ('@string{jan = "Janvier"} @string{m = jan}', "Janvier"),
        ('@string{m = ""}', ""),
    ],
)
@pytest.mark.parametrize("flags", [(), ("--strict",)])
def test_definitions(read, strings, title, flags):
    got = read(strings + '\n@misc{a, title = m}\n@string{m = "late"}\n', *flags)
    assert (got.entries, got.codes) == ({"a": {"title": title}}, [])


def test_an_undefined_macro_gets_a_suggestion(read):
    got = read('@string{nature = "N"}\n@misc{a, journal = "In " # natrue}\n')
    assert (got.entries, got.messages) == ({"a": {"journal": "In"}}, ["undefined-macro 2:28"])
    assert 'did you mean "nature"?' in got.out


def test_a_macro_is_empty_in_its_own_definition(read):
    got = read('@string{m = "a"}\n@string{m = m # "b"}\n@misc{a, title = m}\n')
    assert (got.entries, got.messages) == ({"a": {"title": "b"}}, ["undefined-macro 2:13"])


@pytest.mark.parametrize(("cite", "expected"), [("a", []), ("b", ["undefined-macro 1:13"])])
def test_a_problem_in_a_macro_is_reported_only_if_the_list_uses_it(read, cite, expected):
    bib = "@string{m = nothing}\n@misc{a, other = m}\n@misc{b, title = m}\n"
    assert read(bib, cite=cite).messages == expected


def test_macros_reach_into_the_next_database(read, folder):
    folder.write("names.bib", '@string{m = "Shared"}\n')
    aux = "\\citation{a}\n\\bibstyle{style}\n\\bibdata{names,refs}\n"
    assert read("@misc{a, title = m}\n", aux=aux).entries == {"a": {"title": "Shared"}}
