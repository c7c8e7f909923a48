"""The Report page and its parts."""
