"""Database connections are kept between requests, so one may have been ended by the time that it is next used."""

from tests.evidence.running import sql

OURS = "FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"


def test_a_connection_that_the_server_has_ended_costs_no_entry(new_product, own_postgres):
    product = new_product(None, DATABASE_URL=own_postgres.url()).seed().serve()
    talk = product.talk().take_charge()
    talk.pass_train("12601")
    ended = sql(product, f"SELECT pg_terminate_backend(pid, 5000) {OURS}")
    assert ended
    talk.pass_train("12603")
    assert talk.entries()[-1]["train"] == "12603"
