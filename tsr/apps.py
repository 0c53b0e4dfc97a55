from importlib import import_module

from django.apps import AppConfig, apps
from django.conf import settings
from django.db.models.signals import post_migrate


class TsrConfig(AppConfig):
    name = "tsr"

    def ready(self) -> None:
        from failures.messages import sms_templates
        from tsr.operations import grants

        sms_templates.check_settings()
        post_migrate.connect(grants.grant, sender=apps.get_app_config("register"))
        import_module("tsr.operations.trial_jobs")
        if settings.REDIS_URL:
            import_module("tsr.celery")
            import_module("tsr.operations.heartbeats")
