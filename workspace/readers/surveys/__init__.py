"""Survey indices at age, from each kind of file that holds them."""
