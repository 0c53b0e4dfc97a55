"""Template filters that the pages of every app may load."""
