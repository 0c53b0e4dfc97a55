"""Every earlier release's installation still opens, verifies and goes on. Never replace one to make this pass."""

import json
import tarfile

import pytest

from tests.evidence.running import sql
from tests.failures.desk import Desk
from tests.releases import __main__ as making
from tests.releases.stored import FOLDER, of_this_release, on_day
from tests.support.servers import wait_for

EACH_RELEASE = pytest.mark.parametrize("stored", sorted(FOLDER.glob("*.tar.xz")), ids=lambda it: it.name)


def unpacked(stored, folder):
    with tarfile.open(stored) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # Debian 12's Python has no filters
        archive.extractall(folder)
    return json.loads((folder / "facts.json").read_text())


def test_this_release_is_stored_and_is_not_stored_again():
    assert of_this_release().exists(), "Make it with `python -m tests.releases`."
    with pytest.raises(SystemExit, match="never replaced"):
        making.main()


@EACH_RELEASE
def test_its_database_opens_verifies_and_goes_on(stored, new_product):
    product = on_day(new_product(None), 3)
    facts = unpacked(stored, product.folder)
    product.tokens = facts["tokens"]
    product.tsr("migrate")
    product.serve()
    for section, hashes in facts["hashes"].items():
        assert [it["hash"] for it in product.talk(section).entries()] == hashes

    talk, paper, desk = product.talk(), product.talk("BBB-CCC"), Desk(product.call)
    talk.refused("AAA", "enquire", line="up", train="12635")
    talk.signal("BBB", "train_out", line="up", train="12631", proof="tail_lamp")
    talk("BBB", "ask_line_clear", line="down", train="12628", pn=facts["secret_pn"])
    paper.run("12633")
    issued = paper.ticket("12635")["forms"][0]
    assert (issued["type"], issued["serial"]) == (facts["unprinted"]["type"], facts["unprinted"]["serial"] + 1)
    (signal,) = desk.failures(query="gear=signal")
    desk("CCC", signal, "consent")
    if making.THIRD_LINE in facts["hashes"]:  # since 0.4.0
        third = product.talk(making.THIRD_LINE)
        third.refused("GGG", "lift_block", line="up", certified_by="SSE")
        third.signal("HHH", "train_out", line="up", train="CSM 952", proof="tail_lamp")
        lines = product.call("HHH", "GET", "/api/v1/stations/HHH")[1]["running_lines"]
        assert [it["state"] for it in lines.values()] == ["blocked", "occupied"]

    # What the earlier release left in its outbox is done by this one.
    for form in (facts["printed"], facts["unprinted"], issued):
        wait_for(lambda url=form["url"]: product.call("DRM", "GET", url)[0] == 200, "a form")
    wait_for(lambda: not sql(product, "SELECT 1 FROM failures_message WHERE addressed_at IS NULL"), "the messages")
    product.tsr("verify", *(word for it in facts["checkpoints"] for word in ("--checkpoint", it)))
    assert "checkpoints agree" in product.tsr("check_inquiry", product.folder / "inquiry.jsonl").stdout


@EACH_RELEASE
def test_its_backup_is_restored_on_postgresql_with_every_hash(stored, new_product, postgres, tmp_path):
    product = on_day(new_product(None, DATABASE_URL=postgres.url(postgres.new_database())), 3)
    facts = unpacked(stored, tmp_path / "stored")
    product.tsr("restore", tmp_path / "stored" / "backup.zip")  # it verifies too
    found = sql(product, "SELECT section_id, array_agg(hash ORDER BY seq) FROM register_entry GROUP BY 1")
    assert dict(found) == facts["hashes"]
