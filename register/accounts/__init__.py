"""Signing in: passwords, lock-out, how long a sign-in lasts, and API tokens."""
