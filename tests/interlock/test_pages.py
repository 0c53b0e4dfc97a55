import re

import pytest

from docs.tools.rule_pages import DOCS, PAGES
from interlock import RULES


@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_as_the_rule_table_would_write_it(name):
    assert (DOCS / name).read_text(encoding="utf-8") == PAGES[name](), "Run: make rule-pages"


def test_the_rules_page_places_every_action():
    named = set(re.findall(r"`(\w+)", (DOCS / "rules.md").read_text(encoding="utf-8")))
    assert set(RULES) - named == set()
