"""Stock-recruit curves, fitted by least squares on log recruitment."""
