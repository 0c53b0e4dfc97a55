import csv
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.db import transaction

from register.models import Division, Section, Station


class Command(BaseCommand):
    help = "Adds stations and block sections from a CSV file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    @transaction.atomic
    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        for row in csv.DictReader(file.read_text("utf-8-sig").splitlines()):
            for end in ("up_from", "up_to"):
                Station.objects.update_or_create(code=row[end], defaults={"name": row[f"{end}_name"]})
            Section.objects.get_or_create(
                id=f"{row['up_from']}-{row['up_to']}",
                defaults={
                    "division": Division.objects.get_or_create(code=row["division"])[0],
                    "up_from_id": row["up_from"],
                    "up_to_id": row["up_to"],
                    "instrument": row["instrument"],
                    "rule_book": row.get("rule_book") or "standard",
                    "km": float(row["km"]),
                },
            )
