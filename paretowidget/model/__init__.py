"""The immutable problem, its signals and its constraints."""
