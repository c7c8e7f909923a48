"""Stock Synthesis output, versions 3.24 and 3.30."""
