"""Whether a forecast has skill, and whether it is worth acting on (Kiaer et al. 2021)."""
