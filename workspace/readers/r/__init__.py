"""Files written by R, read as data. No R is needed, and nothing in them is evaluated."""
