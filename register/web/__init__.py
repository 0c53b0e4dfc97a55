"""What every page shares: who may open it, the menu, the middleware and the error pages."""
