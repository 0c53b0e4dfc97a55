"""A product whose clock a test can move. As a program, this is `tsr` put forward by the seconds written in a file."""

import os
from datetime import datetime, time, timedelta
from pathlib import Path

from register import clock

AHEAD = "seconds-ahead"
_UNTIL_HEARD = """async moved => {
    const {now, pause} = await import("/static/register/console/page.js");
    document.dispatchEvent(new Event("visibilitychange"));
    for (let tries = 0; now() < moved; tries++) {
        if (tries > 3000) throw new Error("never heard the time");
        await pause(10);
    }
}"""


class ProductClock:
    """Starts at 10:00, far from midnight and the time check."""

    def __init__(self, product):
        product.program = ["-m", __name__]
        self.file = product.data / AHEAD
        self.start_again()

    def start_again(self):
        self.ahead = timedelta()
        morning = datetime.combine(clock.today() + timedelta(days=1), time(10), clock.IST)
        self.advance(seconds=(morning - clock.now()).total_seconds())

    def advance(self, *pages, **time):
        """Each of `pages` hears the new time before this returns."""
        self.ahead += timedelta(**time)
        draft = self.file.with_suffix(".new")
        draft.write_text(str(self.ahead.total_seconds()))
        draft.replace(self.file)
        for page in pages:
            page.evaluate(_UNTIL_HEARD, self.now().timestamp())

    def now(self):
        return clock.now() + self.ahead


if __name__ == "__main__":
    from tsr.cli import main

    ahead = Path(os.environ["TSR_DATA_DIR"], AHEAD)
    clock.now = lambda: datetime.now(clock.IST) + timedelta(seconds=float(ahead.read_text()))
    main()
