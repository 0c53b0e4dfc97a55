"""A station's own log: its running lines, its written authorities, its relief and its time check; and its pages."""
