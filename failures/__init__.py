"""The S&T failure register, its messages, and the signal engineer's pages."""
