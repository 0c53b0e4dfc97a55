"""The report and the followers read a log on from where they stopped."""

import pytest

from forms import receivers
from forms.models import Form
from register.models import Job
from register.sections import log_reader


@pytest.mark.parametrize("earlier_release", [False, True])
def test_a_followers_retry_starts_at_the_entry_that_failed(talk, monkeypatch, caplog, earlier_release):
    talk.go_on_paper()
    with monkeypatch.context() as broken:
        broken.setattr(receivers, "_issue", None)
        failed = talk("AAA", "enquire_on_paper", line="up", train="12601")["seq"]
    caplog.clear()
    if earlier_release:
        Job.objects.filter(kind="forms.catch_up").update(payload={"section": "AAA-BBB", "seq": failed})
    Job.objects.exclude(kind="forms.catch_up").delete()
    replayed, apply = [], log_reader.apply
    monkeypatch.setattr(log_reader, "apply", lambda *given: replayed.append(given[2].seq) or apply(*given))
    receivers.catch_up(Job.objects.get())
    assert replayed == list(range(1 if earlier_release else failed, failed + 1))
    assert [it.type for it in Form.objects.filter(seq=failed)] == ["T/A 1425"]
