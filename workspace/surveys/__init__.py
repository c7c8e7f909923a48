"""Survey indices from files and options, attached to the stocks that were read."""
