"""AGEPRO input files (.INP) and their bootstrap files (.BSN)."""

from workspace.agepro.files import is_agepro, load_case
from workspace.agepro.parse import parse_case

__all__ = ["is_agepro", "load_case", "parse_case"]
