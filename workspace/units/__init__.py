"""Long computations in pieces, which are cached and can run anywhere."""

from workspace.units.compute import Progress, Report, compute_units, import_broker
from workspace.units.contract import Unit

__all__ = ["Progress", "Report", "Unit", "compute_units", "import_broker"]
