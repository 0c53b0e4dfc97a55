"""Arrivals and departures for a Control Office program, read from the sections' logs.

Nothing is written for this feed, so it costs an entry nothing. A reader's place is a count for each section, because
only within one section do entries commit in order. One row id, or one time, would pass over a slow commit.
"""
