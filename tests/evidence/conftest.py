import io

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from register import triggers


@pytest.fixture
def tsr(db):
    """Runs a command in this process. Gives whether it succeeded, and all that it said."""

    def tsr(*words):
        said = io.StringIO()
        try:
            call_command(*map(str, words), stdout=said, stderr=said)
        except CommandError as error:
            return False, said.getvalue() + str(error)
        return True, said.getvalue()

    return tsr


@pytest.fixture
def tamper(db):
    """Runs SQL as the database's owner could: with the triggers dropped, and put back to hide the traces."""

    def tamper(*statements):
        with connection.cursor() as cursor:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
            for (name,) in cursor.fetchall():
                cursor.execute(f"DROP TRIGGER {name}")
            for statement in statements:
                cursor.execute(*([statement] if isinstance(statement, str) else statement))
        triggers.install()

    return tamper


@pytest.fixture
def worked(talk):
    """AAA-BBB with 18 entries: two take-overs and two trains. Entries 4 and 12 give PNs."""
    talk.pass_train("12627")
    talk.pass_train("12628", "down")
    return talk
