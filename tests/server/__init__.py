"""`deploy/install`, run in a throw-away Debian with its own systemd. It needs root, and has `make test-server`."""
