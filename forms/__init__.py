"""Printed forms and registers, their store, and the DRM office's pages."""
