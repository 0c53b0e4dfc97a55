import pytest
from django.core.management import CommandError, call_command

from register.models import Section
from tests.register.importing.files import SECTION_HEAD


def test_a_dry_run_an_import_and_a_refusal(db, tmp_path, capsys):
    file = tmp_path / "sections.csv"
    with pytest.raises(CommandError, match="Cannot read"):
        call_command("import_sections", file)
    file.write_text(f"{SECTION_HEAD}\nPGT,A,Aye,B,Bee,token,5")
    call_command("import_sections", file, "--dry-run")
    assert "Section added: A-B" in capsys.readouterr().out
    assert not Section.objects.exists()
    call_command("import_sections", file)
    assert Section.objects.get().id == "A-B"
    file.write_text(f"{SECTION_HEAD}\nPGT,B,Bee,A,Aye,token,5")
    with pytest.raises(CommandError, match=r"Nothing was changed\.\nRow 2: up_to “A” makes A-B again"):
        call_command("import_sections", file)


def test_a_command_before_migrate_says_so(new_product):
    done = new_product(None).tsr("token", "AAA", check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == "CommandError: The database is new or from an earlier release. Run `tsr migrate` first.\n"


def test_a_terminal_that_knows_only_ascii_does_not_end_an_import(new_product, tmp_path):
    file = tmp_path / "sections.csv"
    file.write_text(f"{SECTION_HEAD}\nPGT,A,रामपुर,B,Bee,token,5", encoding="utf-8")
    assert "Section added: A-B" in new_product(PYTHONIOENCODING="ascii").tsr("import_sections", file).stdout
