"""Works a console as a person does: by the step put forward if there is one, and else through the menu."""

import re
from urllib.parse import parse_qsl, urlsplit

from interlock import RULES
from tests.register.console.looking import assert_laid_out
from tests.support.browsing import assert_accessible

# Coming back to the tab makes the page ask at once, which saves waiting for its next poll.
_UNTIL_SHOWN = """async wanted => {
    const shown = () => document.querySelector(wanted) && !document.querySelector("body.down");
    if (!shown()) document.dispatchEvent(new Event("visibilitychange"));
    for (let tries = 0; !shown(); tries++) {
        if (tries > 3000) throw new Error(`never saw ${wanted}`);
        await new Promise(resolve => setTimeout(resolve, 10));
    }
}"""
_KINDS_OF_ELEMENT = """place => [...document.querySelectorAll(`:is(${place}) *`)].filter(it => it.checkVisibility())
    .map(it => [place[0], it.parentElement.classList, it.tagName, it.classList, it.getAttributeNames()].join())"""


def ready(page):
    """Waits for the page's scripts. A test need not pause to read a new button, and a busy machine is no outage."""
    page.wait_for_selector("body.ready")
    tune(page, settleMs=0, silenceMs=60_000, retryMs=60_000)
    return page


def shows(page, talk):
    """Waits until any of a Station Master's pages has heard of a section's last entry."""
    seq, section = talk.look()["seq"], talk.section
    page.evaluate(
        _UNTIL_SHOWN, f'[data-watch="{section}"][data-at="{seq}"], [data-section="{section}"] [data-seq="{seq}"]'
    )
    return page


def tune(page, **waits):
    page.evaluate("waits => { Object.assign(document.querySelector('[data-page]').dataset, waits) }", waits)


class Seat:
    """One person's browser, at one section. `seat("enquire", line="up", train="12601")` records a step.

    Its clicks are forced. They are still the mouse's, and miss a covered button, but they wait for no frames.
    """

    def __init__(self, page, talk, station):
        self.page, self.talk, self.station = ready(page), talk, station
        self.panel = page.locator(f'[data-section="{talk.section}"]')
        self.sheet = page.locator("[data-sheet]")
        self.worked = set()
        self.looked_at = None  # a set makes it check how each kind of form looks, the first time it is used

    def lane(self, line):
        return self.panel.locator(f'.lane[data-line="{line}"]')

    def caught_up(self):
        shows(self.page, self.talk)
        return self

    def __call__(self, action, due=None, **fields):
        """With `due`, the step must (or must not) be one that the console puts forward."""
        form = self.form(action, due, **fields)
        with self.page.expect_response(re.compile("/record")) as answer:
            form.locator(".main").click(force=True)
        assert answer.value.status == 201, answer.value.json()
        self.page.wait_for_selector("[data-sheet][open], [aria-busy]", state="detached", strict=False)
        self.worked.add(action)
        return self

    def form(self, action, due=None, **fields):
        """The step's form, filled in."""
        self.caught_up()
        wanted = {"station": self.station, **fields}
        scope = self.page.locator("[data-takeover]:visible")
        self.skip_printing()
        control = _matching(scope if scope.count() else self.panel, action, wanted)
        assert due in (None, control is not None), f"{action} is {'not ' * bool(due)}put forward"
        if control is None:
            control = _matching(self.menu(), action, wanted)
            assert control, f"{action} is not in the menu"
        form = self._open(control, fields)
        asked = _inputs(form)
        for name, value in fields.items():
            _answer(form, name, asked[name], value)
        self._look_at(action)
        return form

    def skip_printing(self):
        self.panel.locator("[data-print]:not([hidden]) .skip").evaluate_all("all => all.forEach(it => it.click())")

    def _look_at(self, action):
        if self.looked_at is None:
            return
        place = "dialog[open]" if self.page.locator("dialog[open]").count() else f'[data-section="{self.talk.section}"]'
        if (action, place) not in self.looked_at:
            self.looked_at.add((action, place))
            assert_laid_out(self.page, place)
            # The audit is slow, and it judges kinds of element, so it runs only when there is one that it has not seen.
            if not (kinds := set(self.page.evaluate(_KINDS_OF_ELEMENT, place))) <= self.looked_at:
                self.looked_at |= kinds
                assert_accessible(self.page, place)

    def menu(self):
        self.caught_up().panel.locator("[data-hotkey=M]").click(force=True)
        self.sheet.locator(".groups").first.wait_for()
        return self.sheet

    def _open(self, control, fields):
        if control.get_attribute("data-step") is None:
            control.click(force=True)
        elif set(fields) <= set(_inputs(control)):
            return control
        else:
            control.get_by_label("More details").click(force=True)
        form = self.sheet.locator("form.step")
        form.wait_for()
        return form

    def pn(self, line):
        """The Private Number shown for speaking."""
        return self.caught_up().lane(line).locator(".pn b").inner_text()


class Typist:
    """Works a seat by the keyboard alone, while the page counts the keys and the test counts the submissions."""

    def __init__(self, seat):
        self.seat, self.submissions = seat, set()
        seat.page.evaluate("() => { window.pressed = []; onkeyup = it => pressed.push(it.key) }")
        seat.page.on("request", lambda it: it.method == "POST" and self.submissions.add(it.post_data_json["id"]))

    def record(self, keys):
        page = self.seat.caught_up().page
        page.keyboard.type(keys)
        with page.expect_response("**/record") as answer:
            page.keyboard.press("Enter")
        assert answer.value.status == 201, answer.value.json()
        page.wait_for_selector("[aria-busy]", state="detached")

    @property
    def cost(self):
        return len(self.submissions), self.seat.page.evaluate("pressed.length")


class Pair:
    """Both ends of a section. `x` is where Up trains start."""

    def __init__(self, visit, product, section, path="/console", take_charge=True):
        self.product, self.talk = product, product.talk(section)
        if take_charge:
            self.talk.take_charge()
        self.x, self.y = (Seat(visit(product, end, path), self.talk, end) for end in section.split("-"))

    def other(self, seat):
        return self.y if seat is self.x else self.x

    def signal(self, seat, action, due=None, repeat_pn_of=None, **fields):
        """A step, and the other end's acknowledgement."""
        seat(action, due, **fields)
        heard = {"pn": seat.pn(repeat_pn_of)} if repeat_pn_of else {}
        self.other(seat)("acknowledge", due=True, **heard)

    def line_clear(self, sender, line, train, **enquiry):
        receiver = self.other(sender)
        sender("enquire", due=True, line=line, train=train, **enquiry)
        receiver("give_pn", due=True, line=line)
        sender("ask_line_clear", due=True, line=line, pn=receiver.pn(line))
        receiver("give_line_clear", due=True, line=line)

    def run(self, sender, line, train, **arrival):
        self.signal(sender, "train_entering", due=True, line=line, train=train)
        self.signal(self.other(sender), "train_out", due=True, line=line, train=train, proof="tail_lamp", **arrival)

    def ticket(self, sender, line, train):
        receiver = self.other(sender)
        sender("enquire_on_paper", due=True, line=line, train=train)
        receiver("reply_on_paper", due=True, line=line)
        sender("issue_ticket", due=True, line=line, pn=receiver.pn(line), loco_pilot="Loco Pilot")


def _matching(scope, action, wanted):
    assert action in RULES
    controls = scope.locator(f'[data-action="{action}"]')
    for index, url in enumerate(controls.evaluate_all("all => all.map(it => it.dataset.step ?? it.dataset.open)")):
        given = dict(parse_qsl(urlsplit(url).query))
        if all(str(wanted.get(name, value)) == value for name, value in given.items()):
            return controls.nth(index)
    return None


def _inputs(form):
    kinds = "form => [...form.elements].map(it => [it.name, it.closest('details') ? 'seldom' : it.type])"
    return dict(form.evaluate(kinds))


def _answer(form, name, kind, value):
    field = form.locator(f'[name="{name}"]')
    if kind == "seldom" and not field.is_visible():
        form.locator("summary").click()
    if kind == "select-one":
        field.select_option(value)
    elif value is True:
        field.check()
    elif kind in ("radio", "checkbox"):
        for one in value if isinstance(value, list) else [value]:
            form.locator(f'[name="{name}"][value="{one}"]').check()
    elif kind != "hidden":
        field.fill(str(value))
