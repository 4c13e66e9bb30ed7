"""From signals and their levels to a problem."""
