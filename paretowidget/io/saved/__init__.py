"""The saved analysis: its schema and its migrations."""
