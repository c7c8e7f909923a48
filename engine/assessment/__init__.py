"""From an assessment model's own arrays to one annual population."""
