"""Gives the bare view a database of its own, and the product's gunicorn and nginx."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

import psycopg

from bench.railway import Railway
from tests.support.stack import Stack


@contextmanager
def bare_stack(railway: Railway) -> Iterator[Stack]:
    """With a row for each of the railway's sections and a user for each of its staff. Nothing is started."""
    site = railway.site
    database = site.postgres.new_database()
    url = site.postgres.url(database)
    with closing(site.new_stack(database, DJANGO_SETTINGS_MODULE="bench.bare.settings", DATABASE_URL=url)) as stack:
        stack.python("-m", "django", "migrate", "--run-syncdb")
        stack.tokens = {who: key[:40] for who, key in railway.tokens.items()}
        with psycopg.connect(url) as connection, connection.cursor() as cursor:
            cursor.executemany("INSERT INTO bare_counter VALUES (%s, 0)", [[it] for it in railway.sections])
            cursor.executemany(
                "WITH made AS (INSERT INTO auth_user VALUES (DEFAULT, '', NULL, false, %s, '', '', '', false, true, "
                "now()) RETURNING id) INSERT INTO authtoken_token SELECT %s, now(), id FROM made",
                stack.tokens.items(),
            )
        site.sql("ANALYZE", database)
        yield stack
