"""From a problem to the independent pieces of its order."""
