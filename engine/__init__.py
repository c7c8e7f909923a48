"""The science. Nothing here imports Dash or touches the disk."""
