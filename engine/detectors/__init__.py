"""Four ways to find a shift in recruitment, where they agree, and what chance alone would give."""
