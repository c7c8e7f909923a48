"""The Projection page: what recruitment means for SSB, catch and risk."""

from pages.projection.page import PAGE

__all__ = ["PAGE"]
