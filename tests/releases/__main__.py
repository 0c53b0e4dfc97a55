"""`python -m tests.releases` stores a small installation of this release, for every later one to open."""

import json
import shutil
import tarfile
import tempfile
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import tests.settings  # noqa: F401  (it cuts this program off from any real installation)
from tests.evidence.running import altered, sql
from tests.evidence.traffic import outbox_empties
from tests.failures.desk import NOTICE, Desk
from tests.register.console.junction import send_unit
from tests.releases import names
from tests.releases.stored import FIRST_DAY, of_this_release, on_day
from tests.support.product import Product
from tests.support.railway import SECTIONS
from tests.support.servers import kill, wait_for
from tests.support.yard import Yard

THIRD_LINE = "GGG-HHH-3RD"


def first_day(product):
    """Every instrument is used, and a T/351 is left waiting for consent."""
    talk, desk = product.talk(), Desk(product.call)
    talk.at(FIRST_DAY - timedelta(hours=1))
    talk.take_charge().at(None)
    talk.pass_train("12627", description="कर्नाटक Express")
    talk("AAA", "correct", entry=3, field="description", value="Karnataka Express", reason="Wrong script")
    talk.refused("AAA", "train_entering", line="up", train="12629")
    talk.signal("AAA", "emergency", line="down", bell="6", details="Tree on the line")
    talk.signal("AAA", "obstruction_removed", line="down")
    talk.go_on_paper()
    ticket = talk.ticket("12629")
    talk.run("12629")
    talk.certify_and_resume()
    for number, section in enumerate(("BBB-DDD", "DDD-EEE", "EEE-FFF", "FFF-GGG", "GGG-HHH")):
        other = product.talk(section).take_charge()
        other.line_clear(f"5640{number}", next(iter(other.look()["lines"])))
    product.talk("XXX-YYY").take_charge().pass_train("17001")
    desk.report("CCC", gear_name="S-12")
    desk("SE", desk.failures("CCC")[0], "ask_disconnection", **NOTICE)
    outbox_empties(product)
    return ticket


def second_day(product):
    """Unfinished business: a train in a section, a secret PN, two dangers, and a ticket that is not yet printed."""
    talk = product.talk()
    talk.line_clear("12631")
    talk.signal("AAA", "train_entering", line="up", train="12631")
    talk("BBB", "enquire", line="down", train="12628")
    secret = talk("AAA", "give_pn", line="down", train="12628")
    held = product.talk("XXX-YYY")
    held.signal("XXX", "correct", entry=3, field="train", value="17010", reason="Mistyped")
    held.signal("XXX", "emergency", line="up", bell="6", details="Rail fracture")
    held.signal("YYY", "emergency", line="up", bell="6", details="Tree", both_lines=True)
    paper = product.talk("BBB-CCC").take_charge()
    paper.go_on_paper()
    return secret, paper.ticket("12633")


def works(product):
    """More unfinished business: a unit in a line block, a caution, a failed gate, a third line and running lines."""
    files = {
        "import_gates": "section,gate,station,kind\nGGG-HHH,21,HHH,non_interlocked\n",
        "import_running_lines": "station,running_line\nHHH,1\nHHH,2\n",
        "import_sections": "division,up_from,up_to,instrument,km,track\nSOUTH,GGG,HHH,double_line,8,3RD\n",
    }
    for command, rows in files.items():
        (product.folder / "rows.csv").write_text(rows)
        product.tsr(command, product.folder / "rows.csv")
    third, main, yard = product.talk(THIRD_LINE).take_charge(), product.talk("GGG-HHH"), Yard(product.call, "HHH")
    third.signal("GGG", "impose_block", line="up", reason="Tamping")
    send_unit(third, "GGG", "CSM 952", "track_machine", "HHH", "up")
    third.signal("HHH", "impose_caution", line="down", km="77/3", speed=30, reason="Weak rail", each_train=True)
    main.signal("HHH", "gate_failed", gate="21", details="Boom broken")
    yard("block_running_line", running_line="1", reason="Stabled load")
    yard("nominate", train="CSM 952", running_line="2")


def make(product):
    """Gives what a later release must find in it."""
    printed = first_day(on_day(product, 1).seed().serve())
    kill(product.server)
    on_day(product, 2).serve()
    wait_for(lambda: product.call("DRM", "GET", "/api/v1/exception-reports")[1]["results"], "the day's report")
    kill(product.server)
    secret, unprinted = second_day(altered(product, "no_background_work").serve())
    works(product)
    sections = [THIRD_LINE, *(f"{it['up_from']}-{it['up_to']}" for it in SECTIONS)]
    facts = {
        "tokens": product.tokens,
        "hashes": {section: [it["hash"] for it in product.talk(section).entries()] for section in sections},
        "secret_pn": secret["pn"],
        "printed": printed["forms"][0],
        "unprinted": unprinted["forms"][0],
        "checkpoints": product.tsr("checkpoint").stdout.splitlines(),
    }
    kill(product.server)
    product.tsr("inquiry_export", "AAA-BBB", FIRST_DAY.date(), FIRST_DAY.date(), product.folder / "inquiry.jsonl")
    product.tsr("backup", product.folder / "backup.zip")
    product.tsr("verify")
    sql(product, "VACUUM")
    return facts


def plain(member):
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    return member


def main():
    path = of_this_release()
    if path.exists():
        raise SystemExit(f"{path} exists, and a release's database is never replaced. Raise the version first.")
    with tempfile.TemporaryDirectory() as scratch, closing(Product(Path(scratch) / "product")) as product:
        (product.folder / "facts.json").write_text(json.dumps(make(product), indent=1))
        with tarfile.open(Path(scratch) / path.name, "w:xz") as archive:
            for name in ("data", "backup.zip", "inquiry.jsonl", "facts.json"):
                archive.add(product.folder / name, name, filter=plain)
        path.parent.mkdir(exist_ok=True)
        with (Path(scratch) / path.name).open("rb") as made, path.open("xb") as kept:
            shutil.copyfileobj(made, kept)
    listed = path.with_name(f"names-{path.name.removesuffix('.tar.xz')}.txt")
    listed.write_text(names.listing())
    print(f"Wrote {path} ({path.stat().st_size // 1024} kB) and {listed.name}. Commit them.")


if __name__ == "__main__":
    main()
