"""Refuses a SQLite that would start well enough, and then fail at the first entry."""

from contextlib import closing

OLDEST = (3, 35, 0)  # the first with RETURNING, which register/sections/store.py uses; Django itself accepts 3.31
_REMEDY = "Use a Python with a newer SQLite, or set DATABASE_URL to a PostgreSQL database."


def check() -> None:
    import sqlite3  # not at the top: a Python that serves PostgreSQL need not have it

    if sqlite3.sqlite_version_info < OLDEST:
        found, needed = (".".join(map(str, it)) for it in (sqlite3.sqlite_version_info, OLDEST))
        raise SystemExit(f"This Python has SQLite {found}, and the register needs {needed} or later. {_REMEDY}")
    with closing(sqlite3.connect(":memory:")) as connection:
        try:
            connection.execute("SELECT json_valid('{}')")
        except sqlite3.DatabaseError:  # before 3.38 they were an option of the build
            raise SystemExit(f"This Python's SQLite was built without the JSON functions. {_REMEDY}") from None
