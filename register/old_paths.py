"""The one table of import paths that a release has offered, and that have since moved. All of them still work.

An old module is the very same object as the new one. `tests/releases/test_old_paths.py` tries every released path.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

# A package takes its modules with it, unless they have a line of their own.
MODULES = {
    "failures.asking": "failures.step_requests",
    "failures.chain": "failures.verification",
    "failures.checkpoints": "failures.log",
    "failures.following": "failures.receivers",
    "failures.messages.addressing": "failures.messages.recipients",
    "failures.messages.delivering": "failures.messages.delivery_job",
    "failures.messages.reach": "failures.messages.delivery_status",
    "failures.pages.asking": "failures.pages.step_forms",
    "failures.standing": "failures.replay",
    "forms.checking": "forms.qr_page",
    "forms.following": "forms.receivers",
    "forms.freezing": "forms.snapshots",
    "forms.office": "office",
    "forms.office.exports.ordering": "office.exports.orders",
    "forms.office.pages.finding": "office.pages.search",
    "forms.office.report.kinds": "office.exception_kinds",
    "forms.office.report.standing": "office.report.summaries",
    "forms.office.report.watch": "office.report.detectors",
    "forms.office.typed": "office.search_parsers",
    "forms.office.volumes": "office.register_days",
    "forms.shelf": "forms.pdf_storage",
    "forms.standing": "forms.statuses",
    "register.access": "register.web.access",
    "register.api.inquiry": "register.inquiry.views",
    "register.asking": "register.sections.entry_requests",
    "register.book.choosing": "register.book.selection",
    "register.chain": "register.sections.entry_body",
    "register.checkpoints.shelf": "register.checkpoints.checkpoint_files",
    "register.console.correcting": "register.console.corrections",
    "register.console.hindrances": "register.console.unavailable_steps",
    "register.console.lanes": "register.console.dials",
    "register.console.reading_out": "register.console.phone_scripts",
    "register.console.submitting": "register.console.submissions",
    "register.dangers": "register.sections.dangers",
    "register.daybook": "register.sections.daybook",
    "register.elsewhere": "register.sections.outside_facts",
    "register.lanes": "register.outbox.queues",
    "register.menu": "register.web.menu",
    "register.middleware": "register.web.middleware",
    "register.numbered_messages": "register.sections.numbered_messages",
    "register.problems": "register.web.error_pages",
    "register.push.announcing": "register.push.publisher",
    "register.push.probing": "register.push.health_checks",
    "register.reading": "register.sections.presentation",
    "register.recording": "register.sections.recording",
    "register.speaking": "register.sections.permissions",
    "register.store": "register.sections.store",
    "register.tasks": "register.outbox.tasks",
    "register.timing": "register.sections.running_times",
    "register.typed": "register.parsers",
    "register.verifying": "register.sections.verification",
    "register.waking": "register.outbox.notification",
}

# Names that have left a module which is still there, by that module's present path.
NAMES: dict[str, dict[str, str]] = {
    "office.search_parsers": {"day": "register.parsers:day"},
    "register.checkpoints.signing": {
        "LOGS": "register.journal.kinds:KINDS",
        "Log": "register.journal.kinds:Log",
        "links": "register.journal.kinds:links",
    },
    "register.importing.grid": {"LARGEST_FILE": "register.limits:LARGEST_FILE"},
    "register.outbox": {
        name: f"register.outbox.jobs:{name}"
        for name in ("KINDS", "Handler", "Kind", "TryAgain", "drain", "give_way", "handler", "put", "renew")
    },
    "register.sections.entry_body": {name: f"register.journal.chain:{name}" for name in ("canonical", "link")},
    "register.outbox.notification": {"work_in_process": "register.outbox.jobs:work_in_process"},
}


def present_path(old: str) -> str:
    """Where a module is now. One that has not moved is where it was."""
    if old in MODULES:
        return MODULES[old]
    package, _, module = old.rpartition(".")
    return f"{present_path(package)}.{module}" if package else old


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        # The import system hands out whatever it finds under the name once this returns.
        sys.modules[module.__name__] = import_module(present_path(module.__name__))


class _ModuleWithMovedNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        def moved(name: str) -> Any:
            if name not in NAMES[module.__name__]:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return resolve_name(NAMES[module.__name__][name])

        vars(module)["__getattr__"] = moved
        super().exec_module(module)


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in NAMES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _ModuleWithMovedNames(name, spec.origin)
            return spec
        if (present := present_path(name)) != name and find_spec(present):
            return ModuleSpec(name, _MovedModule())
        return None


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
