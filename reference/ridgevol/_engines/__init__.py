"""Four routes to the same law. `base.Engine` is what they have in common."""
