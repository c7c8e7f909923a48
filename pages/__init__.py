"""One page a file: layout, and callbacks that parse, call and render."""
