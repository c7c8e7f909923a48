"""What is outside the process: readers, the library, runs and the cache. It never imports Dash."""
