"""The Station Master's console. Its buttons and forms are made from the rule table, never written for one action."""
