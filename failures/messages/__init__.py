"""The messages of BWM 9.2 and 9.8(ii): worded with their event, then addressed and delivered in the background."""
