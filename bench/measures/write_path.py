"""The write path in one process, beside raw psycopg sending the very same statements to a twin database."""

from collections.abc import Callable
from time import perf_counter
from typing import Any

import psycopg

from bench import history
from bench.figures import Figure
from bench.railway import Railway
from bench.site import Site
from bench.traffic import Dialogue
from register.sections import recording

Transaction = list[tuple[str, Any]]
HEADS = "SELECT id, head, (SELECT count(*) FROM register_entry) FROM register_section ORDER BY id"


def measure(site: Site) -> list[Figure]:
    scale = site.scale
    railway = history.at_work(site, scale.sections)
    dialogues = railway.dialogues()
    railway.connection.close()
    twin = site.postgres.new_database(template=railway.database)
    site.sql("CHECKPOINT")
    product, raw = [], []
    with railway.in_process(), psycopg.connect(site.url_of(twin), autocommit=True) as connection:
        for _ in range(1 + scale.rounds):  # the first warms both
            began = perf_counter()
            transactions = _record(railway, dialogues, scale.entries_a_round)
            between = perf_counter()
            _replay(connection, transactions)
            raw.append(perf_counter() - between)
            product.append(between - began)
    if site.sql(HEADS, twin) != site.sql(HEADS, railway.database):
        raise RuntimeError("the baseline did not write what the product wrote")
    ours, theirs = (scale.rounds * scale.entries_a_round / sum(it[1:]) for it in (product, raw))
    target = f"at least 0.4 times; is {ours / theirs:.2f}"
    return [Figure("Entries a second", f"{ours:,.0f}", f"raw psycopg {theirs:,.0f}", target, ours >= 0.4 * theirs)]


def _record(railway: Railway, dialogues: list[Dialogue], entries: int) -> list[Transaction]:
    transactions: list[Transaction] = []

    def note(execute: Callable[..., Any], sql: str, params: Any, *more: Any) -> Any:
        transactions[-1].append((sql, params))
        return execute(sql, params, *more)

    with railway.connection.execute_wrapper(note):
        for _ in range(entries):
            dialogues.append(dialogue := dialogues.pop(0))
            request = dialogue.request()
            transactions.append([])
            dialogue.answered(recording.record(railway.staff[request["station"]], dialogue.section, request).pn)
    return transactions


def _replay(connection: psycopg.Connection, transactions: list[Transaction]) -> None:
    """psycopg prepares a statement by itself once it has seen it five times."""
    with connection.cursor() as cursor:
        for statements in transactions:
            with connection.transaction():
                for sql, params in statements:
                    if cursor.execute(sql, params).rownumber is not None:
                        cursor.fetchall()
