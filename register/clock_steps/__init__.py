"""What the register does when the server's clock is set forward or back.

No entry's time is ever changed. The step is recorded and shown, and what waits on the clock allows for it.
"""
