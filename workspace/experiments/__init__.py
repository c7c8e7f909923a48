"""The simulation experiments, each cut into cached units."""
