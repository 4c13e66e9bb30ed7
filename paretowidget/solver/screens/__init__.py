"""The front of every colouring of one order."""
