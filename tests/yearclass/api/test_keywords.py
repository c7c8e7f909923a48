"""What an editor, `help` and the settings records say of a keyword is the same."""

import inspect
import re
import typing

import pandas as pd
import pytest
from mypy import api as mypy

import yearclass
from engine.advice.settings import AdviceDesign
from engine.assumption import RuleSettings
from engine.backtest.settings import BacktestSettings
from engine.forecast import ForecastSettings
from engine.forecasters.settings import MethodSettings
from engine.hindcast.settings import HindcastSettings
from engine.model_curve import ModelCurve
from engine.projection.settings import ProjectionSettings
from engine.reference_points.settings import ReferencePointSettings
from engine.regimes.settings import DiagnosisSettings, RegimeSettings
from engine.report.settings import ReportSettings
from engine.value.settings import ValueSettings
from scripts import write_keywords
from tests.prerequisites import ROOT
from workspace.covariates.options import CovariateOptions
from workspace.experiments.registry import EXPERIMENTS
from workspace.readers import ReadOptions

FUNCTIONS = {
    name: each for name in yearclass.__all__ if inspect.isfunction(each := getattr(yearclass, name))
}
DATA = (ReadOptions, CovariateOptions)
RECORDS = {
    "read": DATA,
    "import_stocks": (*DATA, RuleSettings),
    "diagnose": (*DATA, DiagnosisSettings),
    "regimes": (*DATA, RegimeSettings),
    "compare": (*DATA, RegimeSettings),
    "covariates": (*DATA, MethodSettings),
    "forecast": (*DATA, MethodSettings, ForecastSettings),
    "backtest": (*DATA, MethodSettings, BacktestSettings),
    "value": (*DATA, MethodSettings, BacktestSettings, ValueSettings),
    "hindcast": (*DATA, MethodSettings, HindcastSettings),
    "project": (*DATA, MethodSettings, ProjectionSettings),
    "projection_tables": (*DATA, MethodSettings, ProjectionSettings),
    "export_recruitment": (*DATA, MethodSettings, ProjectionSettings, ModelCurve),
    "reference_points": (ReadOptions, ReferencePointSettings),
    "report": (*DATA, MethodSettings, ReportSettings, AdviceDesign),
    "advice": (*DATA, MethodSettings, AdviceDesign),
}
# Fields that follow from other keywords, and defaults that a function has for itself.
DERIVED = {"method_settings", "every_year", "pool_by_horizon"}
OWN_DEFAULTS = {
    "value": {"horizons": 1},
    "hindcast": {"pool_years": None},
    "report": {"methods": None},
}
STOCK = pd.DataFrame({"year": range(1990, 2020), "recruitment": [3, 5, 4, 9, 2, 6] * 5})


def parameters(name):
    return inspect.signature(FUNCTIONS[name]).parameters


def test_the_written_keywords_are_current():
    written = write_keywords.TARGET.read_text("utf-8")
    assert written == write_keywords.source(), "Run python -m scripts.write_keywords"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_keyword_is_named_typed_and_described(name):
    hints = typing.get_type_hints(FUNCTIONS[name])
    for each in parameters(name).values():
        assert each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
        assert hints[each.name] is not typing.Any
    section = inspect.getdoc(FUNCTIONS[name]).partition("\nParameters:\n")[2]
    assert re.findall(r"^    (\w+): \S", section, re.MULTILINE) == list(parameters(name))


@pytest.mark.parametrize("name", RECORDS)
def test_every_setting_is_a_keyword_with_the_same_default(name):
    wanted = {
        key: field.default
        for record in RECORDS[name]
        for key, field in record.model_fields.items()
        if key not in DERIVED
    } | OWN_DEFAULTS.get(name, {})
    assert {key: each.default for key, each in parameters(name).items() if key in wanted} == wanted


def test_an_experiment_names_the_settings_of_every_design():
    for experiment in EXPERIMENTS.values():
        assert type(experiment.quick).model_fields.keys() <= parameters("experiment").keys()


@pytest.mark.parametrize("name", RECORDS)
def test_an_unknown_keyword_is_an_input_error(name):
    required = {"to": "flr"} if name == "export_recruitment" else {}
    with pytest.raises(yearclass.InputError, match="no option 'colour'"):
        FUNCTIONS[name](STOCK, colour="red", **required)


def test_the_defaults_shown_can_be_given():
    call = inspect.signature(yearclass.forecast).bind(STOCK, "mean")
    call.apply_defaults()
    given = yearclass.forecast(*call.args, **call.kwargs)
    pd.testing.assert_frame_equal(given, yearclass.forecast(STOCK, "mean"))


SCRIPT = """\
import yearclass
yearclass.forecast("cod.csv", ["blend"], years=5, recruitment_age=1, curve="ricker")
yearclass.project("cod.csv", f=[0.2, 0.3], blim=107_000, fbar_ages=(2, 4), p_star="0.1,0.4")
yearclass.experiment("detection", sigma=[0.3, 0.5], replicates=20)
yearclass.forecast("cod.csv", recruitment_ages=1)
yearclass.project("cod.csv", blim="high")
yearclass.regimes("cod.csv", pelt="median")
"""


def test_mypy_accepts_right_calls_and_finds_wrong_ones(tmp_path):
    # Only the public functions are followed: the libraries would take a minute.
    (tmp_path / "mypy.ini").write_text(
        f"[mypy]\nmypy_path = {ROOT}\ncache_dir = {tmp_path / 'cache'}\n"
        "follow_imports = skip\nfollow_imports_for_stubs = True\nignore_missing_imports = True\n"
        "[mypy-yearclass,yearclass.api.*,collections.*,os.*,typing_extensions]\n"
        "follow_imports = silent\n",
        "utf-8",
    )
    report, _, _ = mypy.run(["--config-file", str(tmp_path / "mypy.ini"), "-c", SCRIPT])
    errors = re.findall(r"^<string>:(\d+): error: .*\[(.+)\]$", report, re.MULTILINE)
    assert errors == [("5", "call-arg"), ("6", "arg-type"), ("7", "arg-type")], report
