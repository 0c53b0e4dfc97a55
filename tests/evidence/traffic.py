"""Trains that keep running while things break, and the account that is taken afterwards."""

import http.client
import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.evidence.running import sql
from tests.support.railway import Talk
from tests.support.servers import wait_for


class Gateway(ThreadingHTTPServer):
    """An SMS gateway. While `answering` is clear it leaves the sender waiting, and takes nothing."""

    def __init__(self):
        self.taken, self.answering, self.holding = set(), threading.Event(), threading.Event()
        self.answering.set()
        super().__init__(("127.0.0.1", 0), _Post)
        self.url = f"http://127.0.0.1:{self.server_port}/"
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def close(self):
        self.answering.set()
        self.shutdown()
        self.server_close()


class _Post(BaseHTTPRequestHandler):
    def do_POST(self):
        content = self.rfile.read(int(self.headers["Content-Length"]))
        if not self.server.answering.is_set():
            self.server.holding.set()
            self.server.answering.wait()
        elif content:
            self.server.taken.add(json.loads(content)["id"].split(".")[0])
            self.send_response(204)
            self.end_headers()

    def log_message(self, *args):
        pass


class Traffic:
    """Each section fails, passes a train on a ticket and resumes, over and over. A request is sent until answered."""

    def __init__(self, product, sections=("AAA-BBB", "BBB-CCC")):
        self.product, self.acknowledged, self.setbacks = product, {section: [] for section in sections}, []
        self.stopping, self.abandoned, self.pool = threading.Event(), False, ThreadPoolExecutor(len(sections))
        sql(product, "UPDATE register_staff SET phone = '0000000000' WHERE staff_id = 'SE'")

    def __enter__(self):
        self.running = [self.pool.submit(self._work, section) for section in self.acknowledged]
        return self

    def __exit__(self, failure, *details):
        self.abandoned = bool(failure)
        self.stopping.set()
        self.pool.shutdown()
        for work in () if failure else self.running:
            work.result()

    def _work(self, section):
        def call(who, method, route, body):
            status, answer = self._insist(who, method, route, body)
            if status == 201:
                self.acknowledged[section].append(answer)
            time.sleep(0.03)  # leaves the workers some of the processor
            return status, answer

        talk = Talk(call, section).take_charge()
        while not self.stopping.is_set():
            talk.go_on_paper()
            talk.ticket("12627")
            talk.run("12627")
            talk.certify_and_resume()

    def _insist(self, *request):
        def answered():
            assert not self.abandoned
            try:
                status, answer = self.product.call(*request)
            except (OSError, http.client.HTTPException):
                status, answer = "no answer", None
            if status in (503, "no answer"):
                self.setbacks.append((status, answer))
                return None
            return status, answer

        return wait_for(answered, "an answer", seconds=180)

    def goes_on(self, entries=4):
        """Waits until every section has had that many more entries acknowledged."""
        wanted = {section: len(done) + entries for section, done in self.acknowledged.items()}

        def there():
            for work in self.running:
                assert not work.done(), work.result()
            return all(len(self.acknowledged[section]) >= count for section, count in wanted.items())

        wait_for(there, "more entries", seconds=120)

    def is_set_back(self):
        """Waits for requests to fail, and gives what the last was told."""
        before = len(self.setbacks)
        wait_for(lambda: len(self.setbacks) >= before + 3, "a request to fail")
        return self.setbacks[-1]


def outbox_empties(product):
    # An escalation is not yet due, and a periodic job, whose key is its kind, is never done.
    waiting = "SELECT 1 FROM register_job WHERE kind <> 'failures.escalate' AND (key IS NULL OR key <> kind)"
    wait_for(lambda: not sql(product, waiting), "the outbox to empty", seconds=180)


def take_account(traffic, gateway):
    """Everything that was acknowledged is there once, with its forms and messages, and nothing else is."""
    product = traffic.product
    outbox_empties(product)
    entries = []
    for section, acknowledged in traffic.acknowledged.items():
        assert [it["hash"] for it in product.talk(section).entries()] == [it["hash"] for it in acknowledged]
        entries += acknowledged

    issued = {form["id"].replace("-", "") for entry in entries for form in entry["forms"]}
    kept = {str(id).replace("-", "") for (id,) in sql(product, "SELECT id FROM forms_form WHERE type LIKE '%1425'")}
    assert issued and kept == issued
    for form in (form for entry in entries for form in entry["forms"]):
        status, content = product.call("DRM", "GET", form["url"])
        assert status == 200 and content.startswith(b"%PDF") and content.rstrip().endswith(b"%%EOF")
    books = "SELECT count(*), max(serial) FROM forms_form GROUP BY station, type"
    assert all(count == last for count, last in sql(product, books))

    suspensions = {entry["id"] for entry in entries if entry["action"] == "suspend"}
    assert sql(product, "SELECT count(*) FROM failures_failure") == [(len(suspensions),)]
    in_inbox = (
        "SELECT count(*) FROM failures_delivery d JOIN failures_message m ON m.id = message_id "
        "JOIN register_staff s ON s.id = d.staff_id "
        "WHERE s.staff_id = 'SE' AND channel = 'inbox' AND kind = 'suspension'"
    )
    assert sql(product, in_inbox) == [(len(suspensions),)]
    assert suspensions <= gateway.taken
    product.tsr("verify")
