"""What a request costs must not depend on how much is stored."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from forms import registers
from register import clock
from register.models import Staff
from register.sections import permissions


def test_the_number_of_queries_does_not_grow_with_the_register(talk, signed_in):
    browser, staff, trains = signed_in("BBB"), Staff.objects.get(staff_id="BBB"), iter(range(12601, 12699))

    def page(path):
        assert browser.get(path).status_code == 200

    acts = {
        "a train's entries": lambda: talk.pass_train(str(next(trains))),
        "the section": talk.look,
        "its entries": lambda: page(f"{talk.route}/entries?after={talk.look()['seq'] - 8}"),
        "the console": lambda: page("/console"),
        "its latest rows": lambda: page("/console/AAA-BBB/BBB/register"),
        "the day's page": lambda: page("/register?section=AAA-BBB"),
        "the day's PDF": lambda: registers.register_pdf(
            permissions.section_for(staff, "AAA-BBB"), "BBB", clock.today()
        ),
    }

    def queries():
        counts = {}
        for name, act in acts.items():
            with CaptureQueriesContext(connection) as captured:
                act()
            counts[name] = len(captured)
        return counts

    queries()  # the first PDF signs the register's first checkpoint
    short = queries()
    for _ in range(30):
        talk.pass_train(str(next(trains)))
    assert queries() == short
    assert all(short.values())
