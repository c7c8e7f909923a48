from dataclasses import replace

import numpy as np
import pytest

from engine.projection.findings import assumptions, method_dependence
from tests.age_structured import projector
from workspace.readers import read_paths


def test_a_method_that_takes_the_risk_across_the_accepted_one_is_not_said_to_matter_little():
    fitted = projector(blim=1000)

    def with_risk(share):
        ssb = np.where(np.arange(200) < round(200 * share), 900.0, 2000.0) * np.ones((10, 1))
        return replace(fitted.planned, paths={**fitted.planned.paths, "ssb": ssb})

    assert "little" in method_dependence(fitted.basis, [with_risk(0.01), with_risk(0.04)])
    said = method_dependence(fitted.basis, [with_risk(0.035), with_risk(0.17)])
    assert "somewhat" in said and "3.5% to 17%" in said


def test_a_files_own_weights_for_the_first_year_give_the_models_ssb_and_are_named(data):
    (vendace,) = read_paths([data / "formats" / "field" / "ss3_3.30.16_vendace"]).stocks
    fitted = projector(vendace)
    assert np.median(fitted.planned.during("ssb", 2020)) == pytest.approx(9924, rel=0.01)
    assert "own biology for 2020-2022" in " ".join(assumptions(fitted.basis))
    assert "own biology" not in " ".join(assumptions(projector().basis))
