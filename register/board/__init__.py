"""Control's board: the division's line diagram and its train graph."""
