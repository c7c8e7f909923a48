"""The Value page and its parts."""
