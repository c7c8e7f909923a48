"""The Advice page: a working group's catch options."""
