"""Stations, sections and staff; the logs; the outbox; the console and the API."""

from register import old_paths

old_paths.install()
