"""The store survives lost files, torn files and a second worker."""

from pathlib import Path

import pytest

from forms import pdf_storage
from forms.models import Stored
from register.outbox import jobs
from tests.forms.printed import form_of


def files(settings):
    return sorted(Path(settings.MEDIA_ROOT).rglob("*.pdf"))


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_bytes(b"%PDF torn")])
def test_a_lost_or_torn_file_is_made_again(talk, call, printed, settings, damage):
    order = talk("AAA", "issue_station_order", line="up", train="70123", loco_pilot="LP", movement="To the siding")
    url = form_of(order)["url"]
    assert call("AAA", "GET", url)[0] == 202
    text = printed(order)
    (stored,) = files(settings)
    damage(stored)
    assert call("AAA", "GET", url)[0] == 202
    assert printed(order) == text
    assert len(files(settings)) == 1


def test_a_worker_that_dies_before_its_row_leaves_nothing_to_serve(tokens, settings, monkeypatch):
    with monkeypatch.context() as dying, pytest.raises(ZeroDivisionError):
        dying.setattr(Stored.objects, "bulk_create", lambda *args, **options: 1 / 0)
        pdf_storage.keep("forms/one", b"half")
    assert len(files(settings)) == 1
    assert pdf_storage.fetch("forms/one") is None
    pdf_storage.keep("forms/one", b"whole")
    assert [path.read_bytes() for path in files(settings)] == [b"whole"]


def test_a_worker_that_is_overtaken_does_not_remove_the_winners_file(tokens, settings, monkeypatch):
    write = Stored.objects.bulk_create

    def overtaken(*args, **options):
        write(*args, **options)
        monkeypatch.undo()
        pdf_storage.keep("forms/one", b"second")

    monkeypatch.setattr(Stored.objects, "bulk_create", overtaken)
    pdf_storage.keep("forms/one", b"first")
    assert pdf_storage.fetch("forms/one") == b"second"
    assert len(files(settings)) == 1


def test_late_entries_forms_wait_behind_live_ones_until_asked_for(talk, call, clock):
    talk.go_on_paper()
    jobs.drain("urgent")
    talk.at(clock())
    clock.wait(hours=1)
    url = form_of(talk.ticket("12601"))["url"]
    assert jobs.drain("urgent") == 0
    assert call("AAA", "GET", url)[0] == 202
    assert jobs.drain("urgent") == 1
    assert call("AAA", "GET", url)[0] == 200
