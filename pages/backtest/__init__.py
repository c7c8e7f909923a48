"""The Backtest page and its parts."""
