from importlib import import_module

from django.apps import AppConfig


class OfficeConfig(AppConfig):
    name = "forms.office"
    label = "office"

    def ready(self) -> None:
        import_module("forms.office.report.issuing")
        import_module("forms.office.exports.building")
