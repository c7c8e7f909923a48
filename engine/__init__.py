"""The science. Nothing here imports Dash or touches the disk."""

__version__ = "0.1.0"
