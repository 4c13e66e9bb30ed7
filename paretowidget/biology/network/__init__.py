"""Signed networks, and the evidence for each signal's influence on a gene."""
