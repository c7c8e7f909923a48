"""The Experiments page, and how each experiment shows its result."""
