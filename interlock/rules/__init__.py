"""The rows of the rule table, one module for each procedure of the rule book."""
