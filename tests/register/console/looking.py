"""What any state of the console must be: accessible, fit for a finger, with nothing covered or cut off."""

from tests.support.browsing import assert_accessible

_FAULTS = """within => {
    const root = document.querySelector(within), faults = [];
    const shown = selector => [...root.querySelectorAll(selector)].filter(it => it.checkVisibility());
    const fault = (what, it) => faults.push(`${what}: ${(it.innerText || it.name).replace(/\\s+/g, " ").slice(0, 70)}`);
    for (const it of shown("button, .button, select, .tiles label, input:not([type=radio], [type=checkbox])")) {
        const box = it.getBoundingClientRect(), middle = box.y + box.height / 2;
        if (Math.min(box.width, box.height) < 43) fault("small", it);
        const list = it.closest(".tray, dialog")?.getBoundingClientRect() ?? {top: 0, bottom: innerHeight};
        const inView = middle > list.top && middle < Math.min(list.bottom, innerHeight);
        if (inView && !it.contains(document.elementFromPoint(box.x + box.width / 2, middle))) fault("covered", it);
    }
    for (const frame of shown(".face, .lane > .slot, .strip, .panel > footer, .tiles label, .main")) {
        const edge = frame.getBoundingClientRect();
        for (const it of frame.querySelectorAll("h3, p:not(.said, .changed), b, span, legend, dd, tr, button")) {
            if (!it.checkVisibility() || it.closest(".visually-hidden, .changed")) continue;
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


def assert_laid_out(page, within="main"):
    faults = page.evaluate(_FAULTS, within)
    assert not faults, faults


def assert_usable(page, within="html"):
    assert_laid_out(page, within)
    assert_accessible(page, within)
