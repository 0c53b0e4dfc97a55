"""Walks the real rule table and watches it. docs/interlock-proof.md describes the method and its bounds."""
