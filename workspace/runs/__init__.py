"""Long computations, which outlive the page and the server process that asked for them."""
