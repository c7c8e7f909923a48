"""The Stocks page and its parts."""
