"""What a console makes of the stream. The test plays the stream and steps the page's clock."""

import time
from uuid import uuid4

from playwright.sync_api import expect

from tests.support.servers import wait_for

STAND_INS = """
window.EventSource = class extends EventTarget { constructor() { super(); window.stream = this; } };
window.asked = { feed: 0, banner: 0 };
window.waiting = 0;
const send = window.fetch;
window.fetch = async (url, options) => {
  for (const name in asked) asked[name] += String(url).includes(name);
  waiting++;
  try {
    const response = await send(url, { ...options, signal: null });
    const text = await response.text();
    return Object.assign(response, { text: async () => text });
  } finally { waiting--; }
};
"""


def test_a_console_stops_polling_only_while_the_stream_vouches_for_the_register(new_product, visit):
    product = new_product(TSR_PUSH_URL="/push").serve()
    talk = product.talk().take_charge()
    page = visit(product, "BBB", "/healthz")
    page.add_init_script(STAND_INS)
    page.clock.install()
    page.goto("/console")
    page.wait_for_selector("body.ready")
    page.clock.pause_at(time.time() + 30)

    def send(kind, data):
        wait_for(lambda: not page.evaluate("waiting"), "the page's requests")
        page.evaluate("([kind, data]) => stream.dispatchEvent(new MessageEvent(kind, { data }))", [kind, data])

    def asked_in(seconds, serving):
        page.evaluate("asked = { feed: 0, banner: 0 }")
        for _ in range(seconds):
            send("ping", f'{{"serving": {serving}}}')
            page.clock.run_for(1000)
        return page.evaluate("asked")

    assert asked_in(12, "false")["feed"] >= 5
    quiet = asked_in(30, "true")
    assert quiet["feed"] == 0 and quiet["banner"] == 0

    talk("AAA", "enquire", line="up", train="12601")
    send("message", '{"section": "AAA-BBB", "seq": 3}')
    expect(page.locator('[data-section="AAA-BBB"] .lane[data-line=up]')).to_contain_text("12601")
    assert asked_in(10, "true") == {"feed": 0, "banner": 0}

    report = {"id": str(uuid4()), "station": "BBB", "gear": "signal", "details": "Home signal dark"}
    assert product.call("BBB", "POST", "/api/v1/failures", report)[0] == 201
    send("station", '{"station": "BBB", "about": "failures"}')
    assert asked_in(10, "true")["banner"] == 1
    expect(page.locator("[data-banner]")).to_contain_text("Signal, BBB: Reported")

    page.route("**/feed?*", lambda route: None)  # no answer, and no more pings
    page.clock.run_for(3900)  # the last ping was a second ago
    expect(page.locator("[data-unreachable]")).to_be_visible()
