"""The resolution tree, and the product form that is built from it."""
