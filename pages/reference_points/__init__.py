"""The Reference points page."""
