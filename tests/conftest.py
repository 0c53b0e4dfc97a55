"""Fixtures. Those in-process are quick; those that start the real product cost a second or two."""

import os
from contextlib import closing

import pytest

from tests.failures.servers import MailServer
from tests.support import servers
from tests.support.browsing import FLAGS, Visitors, chromium_path
from tests.support.product import Product
from tests.support.railway import Talk
from tests.support.seed import seed


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("TSR_TEST_NO_SKIPS") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


# In this process, on SQLite, inside a transaction that is rolled back.


@pytest.fixture
def db(db, settings, tmp_path):
    """Files are not rolled back with the database, so each test has folders of its own."""
    settings.MEDIA_ROOT = tmp_path / "files"
    settings.CHECKPOINT_DIR = tmp_path / "checkpoints"


@pytest.fixture
def tokens(db):
    """Seeds the railway, and gives each person's token by staff ID."""
    return seed()


@pytest.fixture
def call(tokens, client):
    def call(who, method, route, body=None):
        headers = {"Authorization": f"Token {tokens[who]}"} if who else {}
        content = "" if body is None else client._encode_json(body, "application/json")
        reply = client.generic(method, route, content, "application/json", headers=headers)
        return reply.status_code, reply.json() if "json" in reply.get("Content-Type", "") else reply.getvalue()

    return call


@pytest.fixture
def talk_on(call):
    """Gives a section's dialogue, with both Station Masters in charge."""
    return lambda section: Talk(call, section).take_charge()


@pytest.fixture
def talk(talk_on):
    return talk_on("AAA-BBB")


@pytest.fixture
def signed_in(tokens):
    """Gives a test client that is signed in as a staff ID."""
    from django.test import Client

    from register.models import Staff

    def signed_in(who, **options):
        client = Client(**options)
        client.force_login(Staff.objects.get(staff_id=who))
        return client

    return signed_in


@pytest.fixture
def drain(db):
    """Does the background work that is due."""
    from register.outbox import jobs, queues

    def drain():
        while sum(jobs.drain(lane) for lane in queues.LANES):
            pass

    return drain


# Real servers.


def _started(server_class):
    try:
        return closing(server_class())
    except servers.NotInstalled as missing:
        pytest.skip(str(missing))


@pytest.fixture(scope="session")
def postgres():
    """Shared. A test that stops its server takes `own_postgres`."""
    with _started(servers.Postgres) as server:
        yield server


@pytest.fixture
def own_postgres():
    with _started(servers.Postgres) as server:
        yield server


@pytest.fixture
def redis_server():
    with _started(servers.Redis) as server:
        yield server


@pytest.fixture
def mail_server():
    """It has its port, and is down until the test starts it."""
    with closing(MailServer()) as server:
        yield server


@pytest.fixture(scope="session")
def seeded_sqlite(tmp_path_factory):
    return Product(tmp_path_factory.mktemp("seeded")).seed()


@pytest.fixture(scope="session")
def seeded_postgres(tmp_path_factory, postgres):
    database = postgres.new_database()
    return database, Product(tmp_path_factory.mktemp("seeded"), DATABASE_URL=postgres.url(database)).seed()


@pytest.fixture
def new_product(request, tmp_path):
    """Gives a product with the railway in it, not yet serving. `engine=None` gives an empty one."""
    made = []

    def new_product(engine="sqlite", **settings):
        seeded = request.getfixturevalue("seeded_sqlite") if engine == "sqlite" else None
        if engine == "postgresql":
            template, seeded = request.getfixturevalue("seeded_postgres")
            server = request.getfixturevalue("postgres")
            settings["DATABASE_URL"] = server.url(server.new_database(template))
        made.append(Product(tmp_path / f"product{len(made)}", **settings))
        return made[-1].copy_from(seeded) if seeded else made[-1]

    yield new_product
    for product in made:
        product.close()


@pytest.fixture
def product(new_product):
    """Serving, on SQLite."""
    return new_product().serve()


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    if not chromium_path():
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=FLAGS)


@pytest.fixture
def visit(browser):
    """`visit(product, staff_id, path)` gives a signed-in page. The test fails if any page misbehaves."""
    with closing(Visitors(browser)) as visitors:
        yield visitors
    assert not visitors.faults
