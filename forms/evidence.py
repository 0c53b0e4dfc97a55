"""Forms and their versions are sealed. A form's status changes, so it is checked against its latest version."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef

from forms.models import Form, Version
from register.seals.sealing import register
from register.seals.tables import SealedTable


class SealedForms(SealedTable):
    def faults(self) -> Iterator[str]:
        # One statement reads a form and its versions, so the two agree while others write.
        versions = Version.objects.filter(form=OuterRef("pk"))
        repeated = versions.filter(number=OuterRef("version"), status=OuterRef("status"))
        later = versions.filter(number__gt=OuterRef("version"))
        wrong = Form.objects.filter(~Exists(repeated) | Exists(later))
        for key, kind, serial, station in wrong.values_list("pk", "type", "serial", "station").iterator():
            yield f"{self.subject(key)}: the status of {kind} No. {serial} of {station} is not its latest version's"


register(SealedForms("form", Form, "type serial station division section seq run train issued_at"))
register(SealedTable("form version", Version, "form number status change seq at content"))
