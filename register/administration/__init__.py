"""An administrator's pages, for his own division. Nothing here changes or removes an entry."""
