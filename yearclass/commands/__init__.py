"""The commands: each parses its flags, calls the public function and prints the table."""
