"""What a report on one stock is asked for, and which method it settles on."""
