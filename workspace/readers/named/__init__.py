"""Files that hold named series, among which the user picks recruitment and SSB."""
