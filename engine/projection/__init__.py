"""Age-structured projections: from a recruitment forecast to SSB, catch, risk and advice."""
