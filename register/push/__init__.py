"""Tells open consoles that a section has a new entry, by server-sent events.

    web process: commit -> publisher -> Redis -> push process: feed -> hub -> stream -> console

An event carries only a section's `seq`; the console then reads the section in the ordinary way. So a lost event costs
time and nothing else, and no Private Number passes through here.
"""
