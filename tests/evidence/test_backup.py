import json
import sqlite3
import zipfile

import psycopg
import pytest

from register.models import Division
from tests.evidence.running import sql
from tests.support.product import Product
from tests.support.servers import kill, wait_for


def empty(new_product, request, engine, like=None, **settings):
    if engine == "postgresql":
        server = request.getfixturevalue("postgres")
        settings["DATABASE_URL"] = server.url(server.new_database())
    product = new_product(None, **settings)
    product.tokens = like.tokens if like else {}
    return product


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rows(path):
    """An archive's rows, whichever engine they came from."""
    found = members(path)
    return {it: list(map(json.loads, found[it].splitlines())) for it in found if it.startswith("tables/")}


def test_a_running_division_moves_to_postgresql_and_back(new_product, request, tmp_path):
    """Each backup is taken while the server runs, and while entries are made between one table and the next."""
    source = new_product().serve()
    talk = source.talk().take_charge()
    talk.pass_train("12627", description="कर्नाटक Express")
    talk.go_on_paper()
    form = talk.ticket("12628")["forms"][0]["url"]
    wait_for(lambda: source.call("AAA", "GET", form)[0] == 200)
    pdf = source.call("AAA", "GET", form)
    talk("BBB", "enquire_on_paper", line="down", train="12629")
    reply = {"id": "00000000-0000-4000-8000-000000000001", "line": "down", "train": "12629"}
    secret = talk("AAA", "reply_on_paper", **reply)

    for number, engine in enumerate(("postgresql", "sqlite")):
        archive, entries = tmp_path / f"{engine}.zip", talk.entries()
        source.tsr("checkpoint")
        source.python("-m", "tests.evidence.altered", "entry_between_tables", "backup", archive)
        assert len(talk.entries()) == len(entries) + 2 and archive.stat().st_mode & 0o077 == 0
        kill(source.server)

        target = empty(new_product, request, engine, like=source)
        said = target.tsr("restore", archive).stdout
        assert f"{len(entries)} entries in 8 sections hold" in said and "\n0 signed" not in said
        target.tsr("backup", tmp_path / f"again-{engine}.zip")
        assert rows(tmp_path / f"again-{engine}.zip") == rows(archive)
        for key in ("secret-key", "checkpoint-key"):
            assert (target.data / key).read_text() == (source.data / key).read_text()
        with pytest.raises((sqlite3.IntegrityError, psycopg.IntegrityError), match="append-only"):
            sql(target, "DELETE FROM register_entry")

        talk = target.serve().talk()
        assert talk.entries() == entries and talk("AAA", "reply_on_paper", **reply) == secret
        assert target.call("AAA", "GET", form) == pdf
        serial = talk("AAA", "suspend", cause="contact")["message"]["number"].split("/")[2]
        assert serial in (str(3 + number), "1")  # 1, if a month has just begun
        source = target
    source.tsr("verify")


def test_without_its_snapshot_a_backup_is_torn(new_product, request, tmp_path):
    source = new_product().serve()
    source.talk().take_charge()
    source.python("-m", "tests.evidence.altered", "entry_between_tables,no_snapshot", "backup", tmp_path / "torn.zip")
    done = empty(new_product, request, "sqlite").tsr("restore", tmp_path / "torn.zip", check=False)
    assert done.returncode == 1 and "The register does not hold" in done.stderr


@pytest.fixture(scope="module")
def archive(seeded_sqlite, tmp_path_factory):
    folder = tmp_path_factory.mktemp("backups")
    Product(folder / "product").copy_from(seeded_sqlite).tsr("backup", folder)
    (path,) = folder.glob("tsr-*.zip")
    return path


def repacked(archive, path, change):
    found = members(archive)
    manifest = json.loads(found.pop("manifest.json"))
    change(found, manifest)
    with zipfile.ZipFile(path, "w") as copy:
        for name, content in {**found, "manifest.json": json.dumps(manifest)}.items():
            copy.writestr(name, content)
    return path


def test_a_damaged_archive_changes_nothing(archive, tsr, tmp_path, settings, subtests, django_assert_num_queries):
    whole, path, staff = archive.read_bytes(), tmp_path / "damaged.zip", "tables/register_staff.jsonl"
    inside = zipfile.ZipFile(archive).getinfo(staff).header_offset + 200
    damages = {
        "is damaged": lambda: path.write_bytes(whole[: len(whole) // 2]),
        "is damaged, or": lambda: path.write_bytes(whole[:inside] + bytes([whole[inside] ^ 1]) + whole[inside + 1 :]),
        "is not a backup": lambda: path.write_bytes(b""),
        "does not match its checksum": lambda: repacked(archive, path, lambda found, _: found.update({staff: b""})),
        "register_staff.jsonl": lambda: repacked(archive, path, lambda found, _: found.pop(staff)),
        "has no place": lambda: repacked(archive, path, lambda _, it: it["members"].update({"files/../x": ""})),
        "later release": lambda: repacked(archive, path, lambda _, it: it["migrations"].append(["register", "9999"])),
        "not have the tables": lambda: repacked(archive, path, lambda _, it: it["tables"].pop("register_entry")),
        "No such file": path.unlink,
    }
    for expected, damage in damages.items():
        with subtests.test(expected), django_assert_num_queries(0):
            damage()
            restored, said = tsr("restore", path)
            assert not restored and expected in said


def test_restore_refuses_a_database_that_holds_anything(archive, db, tsr):
    Division.objects.create(code="WEST")
    assert tsr("restore", archive) == (
        False,
        "The database is not empty: register_division has rows. Restore into a new one.",
    )


def test_restore_wants_the_key_that_signed_the_checkpoints(archive, db, tsr, settings, tmp_path):
    settings.CHECKPOINT_KEY, settings.CHECKPOINT_DIR = "a key that is given in the environment", tmp_path
    restored, said = tsr("restore", archive)
    assert not restored and "TSR_CHECKPOINT_RETIRED_KEYS=" in said


def test_a_backup_is_not_made_over_a_file_nor_of_nothing_nor_with_keys_unasked(archive, new_product, tsr, tmp_path):
    assert "exists already" in tsr("backup", archive)[1]
    assert "no such folder" in tsr("backup", tmp_path / "absent" / "backup.zip")[1]
    (tmp_path / "out").mkdir()
    assert "no register in this database" in new_product(None).tsr("backup", tmp_path / "out", check=False).stderr
    assert not list((tmp_path / "out").iterdir())

    said = new_product().tsr("backup", tmp_path / "plain.zip", "--without-keys").stdout
    assert "does not hold TSR_CHECKPOINT_KEY" in said
    assert not [name for name in members(tmp_path / "plain.zip") if "key" in name or "session" in name]
