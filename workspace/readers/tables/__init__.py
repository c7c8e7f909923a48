"""Tables from text, workbooks and data frames, and the stocks in them."""
