"""Covariates as users bring them: their files, and what is said of each."""
