"""The Projection page and its parts."""
