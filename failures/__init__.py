"""The S&T failure register, its messages, and the signal engineer's pages."""

from register import old_paths

old_paths.install()
