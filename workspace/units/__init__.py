"""Long computations in pieces, which are cached and can run anywhere."""

from workspace.units.compute import OnProgress, Progress, compute_units, import_broker
from workspace.units.contract import Unit

__all__ = ["OnProgress", "Progress", "Unit", "compute_units", "import_broker"]
