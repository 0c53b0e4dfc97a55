"""What any state of the console must be: accessible, fit for a finger, with nothing covered or cut off."""

from tests.support.browsing import assert_accessible

_FAULTS = """within => {
    const root = document.querySelector(within), faults = [];
    const isShown = it => it.checkVisibility() && !(it.closest(".asks, legend")?.offsetHeight <= 1);  // not folded away
    const shown = selector => [...root.querySelectorAll(selector)].filter(isShown);
    const fault = (what, it) => faults.push(`${what}: ${(it.innerText || it.name).replace(/\\s+/g, " ").slice(0, 70)}`);
    for (const it of shown("button, .button, select, .tiles label, input:not([type=radio], [type=checkbox])")) {
        const box = it.getBoundingClientRect(), middle = box.y + box.height / 2;
        if (Math.min(box.width, box.height) < 43) fault("small", it);
        const list = it.closest(".notes, dialog")?.getBoundingClientRect() ?? {top: 0, bottom: innerHeight};
        const inView = middle > list.top && middle < Math.min(list.bottom, innerHeight);
        const onTop = document.elementFromPoint(box.x + box.width / 2, middle);
        if (inView && !it.contains(onTop)) fault("covered", it);
    }
    for (const frame of shown(".face, .lane > .slot, .strip, .panel > footer, .tiles label, .main")) {
        const edge = frame.getBoundingClientRect();
        for (const it of frame.querySelectorAll("h3, p:not(.said, .changed), b, span, legend, dd, tr, button")) {
            if (!isShown(it) || it.closest(".visually-hidden, .said, .changed, .ticker")) continue;
            const unfolded = it.closest(".asks, .timings");
            if (frame.matches(".slot") && unfolded?.offsetParent === frame && unfolded.offsetTop < 0) continue;
            const box = it.getBoundingClientRect();
            const over = [edge.left - box.left, box.right - edge.right, edge.top - box.top, box.bottom - edge.bottom];
            if (box.width && box.height && Math.max(...over) > 2) fault("cut off", it);
        }
    }
    for (const it of shown(".face h3, .trains, .slot legend, .slot .question > span, .turn")) {
        if (it.scrollWidth > it.clientWidth + 1) fault("cut short", it);
    }
    if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
    return faults;
}"""

_OUT_OF_VIEW = """() => [...document.querySelectorAll(".panel")]
    .flatMap(it => [...it.querySelectorAll(".pressing .main, button.pressing, .danger, .pn b, .dangers")])
    .filter(it => it.checkVisibility())
    .filter(it => {
        const {left, top, right, bottom} = it.getBoundingClientRect(), middle = (left + right) / 2;
        const hits = y => it.closest(".pn, .main, button, .dangers").contains(document.elementFromPoint(middle, y));
        return scrollY || !hits(top + 3) || !hits(bottom - 3);
    }).map(it => `${innerWidth} wide, ${it.closest(".panels").dataset.count} sections: ${it.innerText}`)"""
# Notes the pitch of every tone that is started. A beat is a note and its overtone.
LISTEN = """() => {
    window.tones = [];
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (at) { tones.push(this.frequency.value); start.call(this, at); };
}"""


def beats(page):
    return page.evaluate("tones.splice(0)")[::2]


def assert_in_view(page):
    """Every step that awaits, each PN to be spoken and each danger can be seen and touched without scrolling."""
    hidden = page.evaluate(_OUT_OF_VIEW)
    assert not hidden, hidden


def assert_laid_out(page, within="main"):
    faults = page.evaluate(_FAULTS, within)
    assert not faults, (page.viewport_size, faults)


def assert_usable(page, within="html"):
    assert_laid_out(page, within)
    assert_accessible(page, within)
