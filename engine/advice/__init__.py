"""Catch options: the short-term forecast that a working group advises from."""
