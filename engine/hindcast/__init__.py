"""How much each recruitment method would have misled about SSB (Van Beveren et al. 2021)."""
