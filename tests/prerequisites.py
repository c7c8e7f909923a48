import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED_DATA = ROOT.parent / "shared" / "data"


def require(present, reason):
    """Skip where a prerequisite is absent, except in CI, where that is a failure."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


needs_hmmlearn = pytest.mark.skipif(
    sys.version_info >= (3, 14), reason="hmmlearn has no wheel for this Python"
)
