from importlib import import_module

from django.apps import AppConfig


class FormsConfig(AppConfig):
    name = "forms"

    def ready(self) -> None:
        for module in ("forms.receivers", "forms.failure_forms", "forms.documents", "forms.registers"):
            import_module(module)
