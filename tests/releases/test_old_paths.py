"""Each line of `stored/names-*.txt` is a module of a release, and then its public functions and classes."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from register import old_paths

RELEASES = sorted(Path(__file__).with_name("stored").glob("names-*.txt"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda it: it.stem)
def test_every_module_and_public_name_of_a_release_still_imports(release):
    lines = [line.split() for line in release.read_text().splitlines()]
    assert len(lines) > 250
    assert [(path, name) for path, *names in lines for name in names if not hasattr(import_module(path), name)] == []
    for path, *_ in lines:
        assert import_module(path).__name__ == old_paths.present_path(path)


def test_an_old_path_gives_the_same_module_and_leaves_no_file_behind():
    from forms.office.models import Flag

    from office import models
    from register import speaking
    from register.sections import permissions

    assert (speaking, Flag) == (permissions, models.Flag)
    root = Path(old_paths.__file__).parents[1]
    assert [old for old in old_paths.MODULES if (root / f"{old.replace('.', '/')}.py").exists()] == []


def test_every_line_of_the_table_leads_somewhere():
    for module, names in old_paths.NAMES.items():
        assert [name for name in names if name in vars(import_module(module))] == []
        assert all(getattr(import_module(module), name) is not None for name in names)


def test_a_path_that_never_existed_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("forms.office.no_such_module")
    with pytest.raises(ImportError):
        from register.outbox import no_such_name  # noqa: F401


def test_an_old_path_works_as_the_first_import_of_a_program():
    for program in ("from register.lanes import LANES", "import forms.office"):
        subprocess.run([sys.executable, "-c", program], check=True)
