"""An inquiry's view of chosen stations: one timeline of all their records, and a replay of their dials."""
