"""The push endpoint alone. Pages and the API stay on WSGI, where a write is more than twice as fast."""

import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tsr.settings")
django.setup()

from register.push.stream import Push  # noqa: E402 - it needs the models loaded

application = Push()
