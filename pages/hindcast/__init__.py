"""The Hindcast page and its parts."""
