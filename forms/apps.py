from importlib import import_module

from django.apps import AppConfig


class FormsConfig(AppConfig):
    name = "forms"

    def ready(self) -> None:
        for module in ("receivers", "failure_forms", "station_forms", "documents", "registers", "evidence"):
            import_module(f"forms.{module}")
