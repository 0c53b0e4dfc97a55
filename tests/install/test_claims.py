"""What the project says that it runs on is what tests/install runs it on."""

import re

from packaging.specifiers import SpecifierSet

from tests.install.pythons import CLAIMED, PROJECT
from tests.support.product import ROOT


def test_pip_admits_the_claimed_pythons_and_no_others():
    assert list(SpecifierSet(PROJECT["requires-python"]).filter(f"3.{minor}" for minor in range(40))) == CLAIMED


def test_the_docs_and_make_name_the_same_pythons():
    for name in ("README.md", "docs/deploy.md", "Makefile"):
        assert set(re.findall(r"Python (3\.\d+) to (3\.\d+)", (ROOT / name).read_text())) == {(CLAIMED[0], CLAIMED[-1])}
