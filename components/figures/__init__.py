"""Plotly figures, each a function of data."""
