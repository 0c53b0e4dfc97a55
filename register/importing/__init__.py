"""Brings stations, sections and staff in. The commands and the administration pages share every check."""
