"""Projections specified for AGEPRO, NOAA's age-structured projection model, run on our dynamics."""
