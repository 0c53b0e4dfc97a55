from datetime import datetime, time, timedelta

import pytest

from register import clock


def _tomorrow_morning():
    return datetime.combine(clock.today() + timedelta(days=1), time(10), clock.IST)


class ProductClock:
    """Starts at 10:00, far from midnight and the time check, and can be put forward."""

    def __init__(self, folder):
        self.file, self.ahead = folder / "seconds-ahead", timedelta()
        self.advance(seconds=(_tomorrow_morning() - clock.now()).total_seconds())

    def advance(self, *pages, **time):
        """Each of `pages` hears the new time before this returns."""
        self.ahead += timedelta(**time)
        draft = self.file.with_suffix(".new")
        draft.write_text(str(self.ahead.total_seconds()))
        draft.replace(self.file)
        moved = self.now().timestamp()
        for page in pages:
            page.wait_for_event("response", lambda it: float(it.headers.get("x-now", 0)) >= moved)
            page.wait_for_event("response", lambda it: "x-now" in it.headers)

    def now(self):
        return clock.now() + self.ahead


@pytest.fixture
def unserved(new_product):
    product = new_product(DJANGO_SETTINGS_MODULE="tests.register.console.moved_clock")
    product.clock = ProductClock(product.data)
    return product


@pytest.fixture
def product(unserved):
    return unserved.serve()


@pytest.fixture
def wait(monkeypatch):
    """In this process: stops the clock at 10:00, and gives a function that moves it on."""
    times = [_tomorrow_morning()]
    monkeypatch.setattr(clock, "now", lambda: times[-1])
    return lambda **time: times.append(times[-1] + timedelta(**time))
