from typing import Any

from django.core.management import BaseCommand, CommandError

from register.models import Section
from register.verifying import first_fault


class Command(BaseCommand):
    help = "Checks every register's hash chain and replays it."

    def handle(self, *args: Any, **options: Any) -> None:
        sections = list(Section.objects.all())
        faults = [f"{section}: {fault}" for section in sections if (fault := first_fault(section))]
        if faults:
            raise CommandError("\n".join(faults))
        self.stdout.write(f"{sum(it.seq for it in sections)} entries in {len(sections)} sections hold.")
