import pytest

from tests.register.console.moved_clock import ProductClock


@pytest.fixture
def unserved(new_product):
    product = new_product()
    product.clock = ProductClock(product)
    return product


@pytest.fixture
def product(unserved):
    return unserved.serve()
