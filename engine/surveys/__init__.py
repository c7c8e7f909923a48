"""Survey indices: what they say of the year classes that an assessment has not yet estimated."""
