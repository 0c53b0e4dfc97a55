"""Starting a server costs more than most of these tests, so they share two, and each gets its database afresh."""

from contextlib import closing

import pytest

from tests.register.console.junction import grow
from tests.register.console.moved_clock import ProductClock
from tests.register.console.reuse import Reused
from tests.support.product import Product


def _reused(folder, seeded, prepare):
    product = Product(folder).copy_from(seeded)
    product.clock = ProductClock(product)
    with closing(product):
        yield Reused(prepare(product))


@pytest.fixture(scope="session")
def small_railway(tmp_path_factory, seeded_sqlite):
    yield from _reused(tmp_path_factory.mktemp("railway"), seeded_sqlite, lambda product: product)


@pytest.fixture(scope="session")
def big_railway(tmp_path_factory, seeded_sqlite):
    yield from _reused(tmp_path_factory.mktemp("railway"), seeded_sqlite, grow)


@pytest.fixture
def product(small_railway):
    return small_railway.afresh()


@pytest.fixture
def big_junction(big_railway):
    """BBB has eight sections, and there is a Station Master who relieves at three stations."""
    return big_railway.afresh()
