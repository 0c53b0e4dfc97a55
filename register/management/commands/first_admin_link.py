from typing import Any

from register.accounts import credentials, first_admin
from register.management.bases import DatabaseCommand, warn_of_guessed_address
from register.models import Role, Staff


class Command(DatabaseCommand):
    help = "Prints a link with which the first administrator sets a password, unless one can sign in already."

    def handle(self, *args: Any, **options: Any) -> None:
        admins = list(Staff.objects.filter(role=Role.ADMIN, is_active=True).order_by("pk"))
        if any(it.has_password for it in admins):
            self.stdout.write("An administrator has a password already. To replace one: tsr password_link STAFF_ID")
        elif admins:
            self.print_link(f"The administrator {admins[0].staff_id}", credentials.password_link(admins[0]))
        elif first_admin.is_awaited():
            self.print_link("The first administrator", first_admin.link())
        else:
            self.stdout.write("No administrator is in service. Add one with `tsr import_staff`, and run this again.")

    def print_link(self, who: str, link: str) -> None:
        warn_of_guessed_address(self)
        self.stdout.write(f"{who} sets a password with this link. It works once, for three days:\n{link}")
