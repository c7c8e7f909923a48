"""Stocks side by side: their characteristics, and how those bear on forecasts."""
