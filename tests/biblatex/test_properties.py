"""No control file and no field makes a job end in a traceback."""

import os
import random
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

SEEDS = range(int(os.environ.get("PROPERTY_SCALE", "1")))
ODD = ["", "0", "1", "-1", "999999999", "v", "vf", "l", "*", "2-", "-+", "$1", "(", "é", "²", "set"]
ODD += ["labelname", "author", "date", "pages", "location", "options", "name", "list", "related"]
PIECES = r"""and others , = - -- / .. ~ ? ; : " \ {} {a} \' \c \i \char 0 2020 -01 XX T é ́
    family given -i xdata=a -author -1 a ² ٣""".split()
FIELDS = "author location pages date url title+an options crossref related volume year month"


def mutate(root, rng):
    """Change what a few elements say. The commonest kinds are not picked more often."""
    by_tag = {}
    for parent in root.iter():
        for child in parent:
            by_tag.setdefault((parent.tag, child.tag), []).append((parent, child))
    for parent, element in (rng.choice(by_tag[kind]) for kind in rng.sample(sorted(by_tag), 4)):
        names = [*element.attrib, "substring_width", "pad_width", "names", "ifnames"]
        match rng.randrange(4):
            case 0:
                parent.remove(element)
            case 1:
                element.text = rng.choice(ODD)
            case 2:
                element.attrib.pop(rng.choice(names), None)
            case _:
                element.set(rng.choice(names), rng.choice(ODD))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_changed_control_file_gives_a_result_or_an_error(paper, recorded, seed):
    rng, statuses = random.Random(seed), set()
    paper.folder.write("refs.bib", (recorded / "refs.bib").read_bytes())
    for _ in range(60):
        root = ElementTree.parse(
            recorded / rng.choice(["alphabetic.bcf", "authoryear.bcf"])
        ).getroot()
        mutate(root, rng)
        paper.folder.write("paper.bcf", ElementTree.tostring(root))
        outcome = paper.run("paper.bcf")
        assert ("> ERROR - " in outcome.blg) == (outcome.status == 2)
        statuses.add(outcome.status)
    assert statuses == {0, 2}


@given(st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from(["", " "])), max_size=10))
def test_no_text_in_a_field_loses_the_entry(paper, pieces):
    text = "".join(piece + space for piece, space in pieces)
    fields = "".join(f", {field} = {{{text} }}" for field in FIELDS.split())
    outcome = paper.build(f"@book{{a{fields}}}\n", labelalpha=1)
    assert "\\entry{a}" in outcome.bbl
    assert outcome.bbl.count("{") == outcome.bbl.count("}")
