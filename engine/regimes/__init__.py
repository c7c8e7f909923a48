"""Shifts in recruitment: the regimes of PELT, the other detectors, and what chance would give."""
