"""An inspector's one page for a station."""
