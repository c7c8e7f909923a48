"""The Forecast page and its parts."""
