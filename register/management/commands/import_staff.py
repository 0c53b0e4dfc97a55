import csv
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.db import transaction

from register.models import Staff


class Command(BaseCommand):
    help = "Adds staff from a CSV file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    @transaction.atomic
    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        for row in csv.DictReader(file.read_text("utf-8-sig").splitlines()):
            values = {name: row.get(name, "") for name in ("name", "role", "email", "phone")}
            Staff.objects.update_or_create(
                staff_id=row["staff_id"],
                defaults={**values, "division_id": row["division"], "stations": row["stations"].split()},
            )
