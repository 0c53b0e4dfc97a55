"""Ways to get at a running product from outside."""

import sqlite3
from contextlib import closing, contextmanager

import psycopg
import pytest

ENGINES = pytest.mark.parametrize("engine", ["sqlite", "postgresql"])


def altered(product, *alterations):
    """Its processes from now on run with these functions of `tests.evidence.altered`."""
    product.program = ["-m", "tests.evidence.altered", ",".join(alterations)] if alterations else ["manage.py"]
    return product


@contextmanager
def connected(product):
    """A connection of the database's owner, which commits each statement."""
    if url := product.env.get("DATABASE_URL"):
        connection = psycopg.connect(url, autocommit=True)
    else:
        connection = sqlite3.connect(product.data / "register.sqlite3", timeout=60, isolation_level=None)
    with closing(connection):
        yield connection


def sql(product, statement):
    with connected(product) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def complaint(product):
    """What `tsr verify` says when it fails, as it must."""
    done = product.tsr("verify", check=False)
    assert done.returncode == 1, done.stdout + done.stderr
    return done.stderr
