"""The help pages: a card for each action of the rule table."""
