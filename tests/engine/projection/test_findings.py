from dataclasses import replace

import numpy as np

from engine.projection.findings import method_dependence
from tests.age_structured import projector


def test_a_method_that_takes_the_risk_across_the_accepted_one_is_not_said_to_matter_little():
    fitted = projector(blim=1000)

    def with_risk(share):
        ssb = np.where(np.arange(200) < round(200 * share), 900.0, 2000.0) * np.ones((10, 1))
        return replace(fitted.planned, paths={**fitted.planned.paths, "ssb": ssb})

    assert "little" in method_dependence(fitted.basis, [with_risk(0.01), with_risk(0.04)])
    said = method_dependence(fitted.basis, [with_risk(0.035), with_risk(0.17)])
    assert "somewhat" in said and "3.5% to 17%" in said
