import pytest

from tests.support.yard import Yard


@pytest.fixture
def ahead(talk_on):
    return talk_on("BBB-CCC")


@pytest.fixture
def yard(call, talk):
    return Yard(call, "BBB", "1", "2")
