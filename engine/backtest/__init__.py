"""Rolling-origin tests: forecast the past, score it, and summarise the scores."""
