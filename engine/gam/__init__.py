"""Generalised additive models of log recruitment, and their ensemble (Kiaer et al. 2021)."""
