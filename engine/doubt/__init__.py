"""How wrong an assessment's last state may be: as it says itself, and as revisions have shown."""
