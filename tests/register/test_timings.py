from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from urllib.parse import quote

from register import clock
from register.models import Entry
from register.timings import cursor, reading
from register.web.middleware import LONGEST_ADDRESS
from tests.evidence.running import connected, sql
from tests.support.servers import wait_for

UP = {"line": "up", "train": "12601"}


class Reader:
    """A Control Office program: each call gives what is new."""

    def __init__(self, call, who="CTRL", query=""):
        self.call, self.who, self.address = call, who, f"/api/v1/timings{query}"

    def __call__(self, *names):
        found = []
        while True:
            status, page = self.call(self.who, "GET", self.address)
            assert status == 200, page
            found, self.address = found + page["results"], page["resume"]
            if not page["next"]:
                return [tuple(it[name] for name in names or ("event", "station", "train")) for it in found]


def test_a_reader_resumes_where_it_stopped_and_sees_only_its_division(talk, talk_on, call, monkeypatch):
    monkeypatch.setattr(reading, "PAGE", 1)
    monkeypatch.setattr(reading, "BATCH", 3)
    read, beyond = Reader(call), talk_on("BBB-CCC")
    assert read() == []
    beyond.pass_train("12602", "down")
    talk_on("XXX-YYY").pass_train("17001")
    talk.pass_train("12602", "down")
    assert [it[:2] for it in read()] == [
        *(("departure", "CCC"), ("arrival", "BBB"), ("departure", "BBB"), ("arrival", "AAA"))
    ]
    assert read() == []
    assert Reader(call, "CTRL-N")() == [("departure", "XXX", "17001"), ("arrival", "YYY", "17001")]

    from_now = Reader(call, query=f"?from={clock.now().isoformat()}")
    assert from_now() == []
    late, earlier = talk_on("GGG-HHH"), clock.now() - timedelta(hours=3)
    late.at(earlier)
    late.pass_train("12603")
    assert read("train", "at", "late") == [("12603", earlier.isoformat(), True)] * 2
    assert len(from_now()) == 2


def test_what_is_corrected_or_withdrawn_is_amended_by_a_further_event(talk, call):
    read = Reader(call)
    talk.line_clear("12601")
    talk.signal("AAA", "signal_in_error", entry=(first := talk("AAA", "train_entering", **UP)["seq"]))
    assert read("event", "amends") == [("departure", None), ("withdrawal", f"AAA-BBB/{first}")]
    left = talk.signal("AAA", "train_entering", **UP)["seq"]
    renaming = talk("AAA", "correct", entry=left, field="train", value="12611", reason="Misheard")
    assert read() == [("departure", "AAA", "12601")]
    talk("BBB", "acknowledge", entry=renaming["seq"])
    assert read("event", "train", "amends") == [("correction", "12611", f"AAA-BBB/{left}")]
    happened = (clock.now() - timedelta(minutes=2)).isoformat()
    talk("AAA", "correct", entry=left, field="occurred_at", value=happened, reason="Busy")
    assert read("event", "train", "occurred_at") == [("correction", "12611", happened)]
    talk.signal("AAA", "push_back", line="up", train="12611")
    assert read("event", "station", "train", "returned") == [("arrival", "AAA", "12611", True)]
    ids = Reader(call)("id")
    assert len(ids) == len(set(ids)) == 6


def test_a_shunt_is_no_train_but_one_without_authority_is(talk, call):
    talk.line_clear("12601", purpose="block_forward")
    talk("AAA", "issue_order", **UP, loco_pilot="Loco Pilot")
    talk.signal("AAA", "train_entering", **UP)
    talk.signal("AAA", "shunt_complete", **UP)
    talk.signal("AAA", "irregularity", line="down", train="12602", kind="entered_without_authority")
    assert Reader(call)() == [("departure", "BBB", "12602")]


def test_a_bad_cursor_is_named_and_a_large_divisions_fits_in_an_address(talk, call):
    good = cursor.dump({"AAA-BBB": 1})
    for bad in ("x", good[:-3], quote("²")):
        assert call("CTRL", "GET", f"/api/v1/timings?cursor={bad}")[1]["field"] == "cursor"
    ahead = cursor.dump({"AAA-BBB": Entry.objects.count() + 1})
    assert call("CTRL", "GET", f"/api/v1/timings?cursor={ahead}")[1]["code"] == "cursor_ahead"
    codes = ["".join(chr(65 + (n * 7919 + 13) ** 2 // 26**place % 26) for place in range(4)) for n in range(251)]
    place = {f"{codes[n]}-{codes[n + 1]}": (n + 9) ** 7 % 3_000_000 + 1 for n in range(250)}
    assert cursor.load(cursor.dump(place)) == place
    assert len(cursor.dump(place)) < LONGEST_ADDRESS - 100


HOLD = """
CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END$$;
CREATE TRIGGER hold AFTER INSERT ON register_entry FOR EACH ROW
WHEN (NEW.section_id = 'AAA-BBB' AND NEW.action = 'train_entering') EXECUTE FUNCTION hold()
"""


def test_an_entry_that_commits_after_a_later_one_is_not_missed(new_product):
    product = new_product("postgresql").serve()
    slow, quick = product.talk().take_charge(), product.talk("BBB-CCC").take_charge()
    slow.line_clear("12601")
    quick.line_clear("12603")
    sql(product, HOLD)
    read = Reader(product.call)
    with ThreadPoolExecutor(1) as pool, connected(product) as holder:
        holder.execute("SELECT pg_advisory_lock(1)")
        held = pool.submit(slow, "AAA", "train_entering", **UP)
        waiting = "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
        wait_for(lambda: holder.execute(waiting).fetchone(), "the entry to be written but not committed")
        quick("BBB", "train_entering", line="up", train="12603")
        assert read() == [("departure", "BBB", "12603")]
        holder.execute("SELECT pg_advisory_unlock(1)")
        held.result()
    by_id = sql(product, "SELECT train FROM register_entry WHERE action = 'train_entering' ORDER BY id")
    assert by_id == [("12601",), ("12603",)]
    assert read() == [("departure", "AAA", "12601")]
    assert read() == []
    # The pages' own queries, on this engine.
    slow.refused("AAA", "enquire", line="up", train="12605")
    kinds = {it["kind"] for it in product.call("TI", "GET", "/api/v1/timeline?stations=AAA")[1]["results"]}
    assert kinds == {"entry", "attempt"}
    assert product.call("TI", "GET", "/api/v1/timeline.pdf?stations=AAA")[0] == 200
    assert len(Reader(product.call, query="?from=yesterday")()) == 2
