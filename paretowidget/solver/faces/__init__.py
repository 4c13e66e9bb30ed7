"""The decision diagram of the maximal faces: their count, their numbering and their list."""
