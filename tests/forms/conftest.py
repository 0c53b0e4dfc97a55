import pytest

from tests.forms.printed import Printed


@pytest.fixture
def printed(call, drain):
    return Printed(call, drain)
