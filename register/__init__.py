"""Stations, sections and staff; the log and its one write path; the outbox; the console and the API."""
