"""An assessment in the Transparent Assessment Framework of ICES: a table a quantity."""
