"""Each recipe is short, and gives the items that its page shows."""

import re

import pages
import pytest

from bibulous.files.lookup import built_in_styles

RECIPES = pages.recipes()
DATABASE = pages.recipe_database()

each_recipe = pytest.mark.parametrize("name", RECIPES)


def in_one_line(text):
    return " ".join(text.split())


def parent_of(name):
    return re.match(r"EXTENDS: (.*)\n", RECIPES[name])[1]


def test_every_heading_has_a_recipe():
    assert list(RECIPES) == re.findall(r"(?m)^### (.*)", pages.RECIPES.read_text("utf-8"))
    assert len(RECIPES) >= 17


@each_recipe
def test_a_recipe_gives_the_items_shown(folder, name):
    shown = in_one_line(pages.recipe_results()[name])
    result = folder.build(DATABASE, RECIPES[name])
    assert (result.status, result.codes) == (0, [])
    next_item = r" \\(?:bibitem|bibulousheading|end)\b"
    assert re.search(re.escape(shown) + next_item, in_one_line(result.bbl)), result.bbl
    assert shown not in in_one_line(folder.build(DATABASE, parent_of(name)).bbl)


@each_recipe
def test_a_recipe_adds_at_most_three_definitions_to_a_built_in_style(name):
    assert parent_of(name) in built_in_styles()
    assert 1 <= len(re.findall(r"(?m)^\S.* = ", RECIPES[name])) <= 3


@each_recipe
def test_a_recipe_passes_the_style_check(folder, name):
    folder.write("mine.bst", RECIPES[name])
    assert folder.run("style", "check", "mine.bst") == (0, "mine.bst: no problems found\n", "")
