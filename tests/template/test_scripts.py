"""What scripts can do, and what they cannot."""

import pytest

from bibulous import limits

BIB = "@misc{k, title = {On Tea}, year = {-44}, author = {Al Ash and Bo van Birch}}\n\n"


@pytest.fixture
def script(folder):
    """`x = VARIABLES` is on line 8 of the style, and `definitions` start on line 10."""

    def script(variables, definitions="", *flags, template="[<x>|none]", bib=BIB, allow=True):
        options = f"OPTIONS:\nallow_scripts = {allow}\nera = BC\nwidth = 3"
        code = f"VARIABLES:\nx = {variables}\nDEFINITIONS:\n{definitions}\n"
        return folder.build(bib, f"TEMPLATES:\nmisc = {template}\n{options}\n{code}", *flags)

    return script


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("entry['title'].upper()  # loud", "ON TEA"),
        ("entry['au'] + '#' + entry['citekey']", "A. Ash and B. van Birch#k"),
        ("entry['authorlist'][1]['prefix']", "van"),
        ("'/'.join(n['last'][:options['width']] for n in entry['authorlist'])", "Ash/Bir"),
        ("next(n['last'] for n in entry['authorlist'] if 'prefix' in n)", "Birch"),
        ("sorted(entry['title'].split(), key=len, reverse=True)", "Tea, On"),
        ("isinstance(entry['au'], str) and isinstance(entry['authorlist'], list)", "True"),
        ("entry.get('note')", "none"),
        ("entry.get('note', 'n/a') if entry else 0", "n/a"),
        ("'title' in entry.keys() and 'note' not in entry", "True"),
        ("[str_is_integer(text) for text in ('-4', '4a')]", "True, False"),
        ("f'{7:03d} {entry[\"title\"]!r}' + ' %s {}'.format(1) % 2", "007 'On Tea' 2 1"),
        ("len(entry['title']) * 2 - 12", "0"),
        ("None", "none"),
    ],
)
def test_expressions(script, expression, text):
    result = script(expression)
    assert (result.texts, result.codes) == ([text], [])


def test_functions(script):
    definitions = """
ERAS = {True: options['era'], False: 'AD'}

def dated(entry, options: dict) -> str:
    '''The year, with its era.'''
    # A comment, and a line that ends like a template's ...
    try:
        year: int = int(entry['year'])
    except (KeyError, ValueError):
        return options['undefstr']
    words = []
    for word in (abs(year), ERAS[year < 0]):
        words += [str(word)]
    return ' '.join(words)
"""
    assert script("dated(entry, options)", definitions, bib=BIB + "@misc{b,}").texts == [
        "44 BC",
        "???",
    ]


def test_variables_work_in_loops_operators_and_each_other(script):
    variables = "entry['title'].split()\ny = [w * 2 for w in x]"
    assert script(variables, template="<y.0>+...+<y.N> <x.1.upper()>").texts == ["OnOn+TeaTea TEA"]


@pytest.mark.parametrize(
    "variables",
    [
        "0\nsortkey = -int(entry['n'])\ncitelabel = sortkey",
        "-int(entry['n'])\nSPECIAL-TEMPLATES:\nsortkey = <x>\ncitelabel = <x>",
    ],
)
def test_scripts_make_sort_keys_and_labels(script, database, variables):
    assert [item.label for item in script(variables, bib=database("n", "132")).items] == [
        "-3",
        "-2",
        "-1",
    ]


def test_a_variable_replaces_the_field_that_it_reads(script):
    definitions = "def loud(entry):\n    return entry['title'] + '!'"
    assert script("0\ntitle = loud(entry)", definitions, template="<title>").texts == ["On Tea!"]


def test_a_script_changes_nothing_outside_itself(script):
    definitions = """seen = []
def meddle():
    seen.append(1)
    entry['authorlist'][0]['last'] = entry['title'] = options['undefstr'] = 'changed'
    return len(seen)"""
    result = script(
        "meddle()", definitions, template="<x> <au> <title>", bib=BIB + BIB.replace("{k", "{j")
    )
    assert result.texts == ["1 A. Ash and B. van Birch On Tea"] * 2


def test_an_exception_is_a_warning_at_its_line(script):
    result = script("f()", "def f():\n    return entry['note']", bib=BIB + "@misc{b, note={N}}")
    assert (result.status, result.texts) == (0, ["none", "N"])
    assert 'style.bst:11:5: warning[script-failed]: a script fails for "k": KeyError' in result.out


@pytest.mark.parametrize(
    ("statement", "code"), [("import re", "script-forbidden"), ("y = 1 / 0", "script-failed")]
)
def test_a_bad_statement_affects_nothing_else(script, statement, code):
    result = script("f()", f"{statement}\ndef f(): return 'ok'")
    assert (result.texts, result.codes) == (["ok"], [code])


@pytest.mark.parametrize(
    ("variables", "definitions", "place"), [("1 +* 2", "", "8:8"), ("1", "\ndef f(:", "11:7")]
)
def test_a_syntax_error_has_its_place(script, variables, definitions, place):
    assert f"style.bst:{place}: error[script-syntax]" in script(variables, definitions).out


@pytest.mark.parametrize(("flags", "allow"), [((), False), (("--no-scripts",), True)])
def test_scripts_run_only_if_allowed(script, flags, allow):
    result = script("'ran'", "", *flags, allow=allow)
    assert (result.status, result.texts, result.codes) == (0, ["none"], ["scripts-off"])


@pytest.mark.parametrize(
    "body",
    [
        "import os",
        "from os import path",
        "return __import__('os')",
        "return __builtins__",
        "return ''.__class__",
        "return f.__globals__",
        "global __guard__",
        "entry.x = 1",
        "class C: pass",
        "with entry: pass",
        "yield 1",
        "return 1 << 99",
        "try: pass\n    finally: pass",
    ],
)
def test_forbidden_syntax_never_runs(script, body):
    result = script("f()", f"def f():\n    {body}")
    assert (result.status, result.texts, result.codes[0]) == (2, ["none"], "script-forbidden")


@pytest.mark.parametrize(
    "expression",
    [
        *("open('refs.bib').read()", "open('made', 'w')", "eval('1')", "exec('1')", "print(1)"),
        *("getattr('', 'upper')", "type('')", "globals()", "vars()", "dir()", "BaseException"),
        *("entry._scope", "(c for c in 'a').gi_frame", "str.mro()", "dict.fromkeys('a')"),
        *("'{0._scope}'.format(entry)", "str.format('{0._scope}', entry)", "'a'.encode()"),
        *("'{a._scope}'.format_map({'a': entry})", "'{0:{1._scope}}'.format(1, entry)"),
        *("len", "entry", "chr(0xD800)", "(lambda f: f(f))(lambda f: f(f))"),
    ],
)
def test_files_and_internals_are_out_of_reach(script, folder, expression):
    result = script(expression)
    assert (result.texts, result.codes) == (["none"], ["script-failed"])
    assert not (folder.path / "made").exists()


@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "while True:\n        try: f()\n        except: pass",
        "a = [1]\n    for item in a: a.append(item)",
        "return [0 for a in range(999) for b in range(999) for c in range(999)]",
        "return sum(range(10 ** 12))",
        "return 'a' * 10 ** 10",
        "return [[0] * 9999] * 9999",
        "return 9 ** 9 ** 9",
        "a = 3\n    while True: a *= a",
        "a = 'a'\n    while True: a += a",
        "a = 'a'\n    while True: a = f'{a}{a}'",
        "a = [1]\n    while True: a.extend(a)",
        "a = [1]\n    while True: a[:0] = a",
        "a = [1]\n    while True: a = [*a, *a]",
        "a = []\n    for _ in range(99): a = [a, a]\n    return str(a)",
        "a = []\n    a.append(a)\n    return a",
        "return 'a'.zfill(10 ** 10)",
        "return f'{1:9999999999}'",
        "return '%9999999999d' % 1",
        "return '{:{}}'.format(1, 10 ** 10)",
        "a = 'a' * 99999\n    return a.replace('a', a)",
        "a = 'a' * 99999\n    return a.join(a)",
        "return ('a' * 600000).rfind('ab' + 'a' * 300000)",
    ],
)
def test_a_runaway_is_stopped(script, monkeypatch, body):
    monkeypatch.setattr(limits, "SCRIPT_STEPS", 30_000)
    result = script("f()", f"def f():\n    {body}")
    assert (result.status, result.texts, result.codes) == (0, ["none"], ["script-limit"])


def test_a_variable_that_keeps_running_away_is_disabled_alone(script, database):
    result = script("'a' * 10 ** 9\ny = 'ok'", template="[<x>]<y>", bib=database("n", "1" * 9))
    assert (result.texts, result.codes) == (["ok"] * 9, ["script-limit"] * 3)
    assert "not run for further entries" in result.out


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (
            "d, keys = {1: 1, 2: 2}, [1, 2]; d[keys.pop()] += 5; return str((d[2], keys))",
            "(7, [1])",
        ),
        ("a = b = {1}; a |= {2}; a -= {1}; return str(b)", "{2}"),
        ("a = b = {1: 1}; a |= [(2, 2)]; return str(len(b))", "2"),
        ("a = b = [1, 2]; a *= 2; a[1:3] += [0]; return str(b)", "[1, 2, 1, 0, 2]"),
        ("a = b = 'x'; a += 'y'; return a + b", "xyx"),
    ],
)
def test_augmented_assignment_is_pythons(folder, body, text):
    style = "misc = <v>\nOPTIONS:\nallow_scripts = True\nVARIABLES:\nv = f()\n"
    build = folder.build("@misc{k}\n", f"{style}DEFINITIONS:\ndef f(): {body}\n")
    assert (build.codes, build.texts) == ([], [text])
