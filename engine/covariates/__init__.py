"""Covariates: making and choosing them, their coverage, their futures and their effect."""
