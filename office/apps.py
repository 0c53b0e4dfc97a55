from importlib import import_module

from django.apps import AppConfig


class OfficeConfig(AppConfig):
    name = "office"
    label = "office"

    def ready(self) -> None:
        import_module("office.evidence")
        import_module("office.report.issuing")
        import_module("office.exports.building")
