"""Calls of the public functions on simulated stocks, each giving tables by name.

`blend` and the exports have cases of their own, so that a correction to them moves no other record.
"""

import io
import re
import zipfile
from functools import partial
from pathlib import Path

import pandas as pd

import yearclass

FOLDER = Path(__file__).parent
# Every projection and report here is given these, which must ask for what release 1 computed.
AS_RELEASED = {"draws": 40, "years": 4, "uncertainty": "none"}
QUICK = {"draws": 40, "jobs": 1}
METHODS = "mean,ar1,beverton_holt,geomean10"
# Release 1's methods besides `blend` and the two that need covariates.
EVERY_METHOD = (
    f"{METHODS},simplex,hmm,pelt,random,tapered,window,block,ecdf_r,ecdf_rs,ecdf_r3,ecdf_rs3,markov,"
    "simplex_ar,random_walk,arima,ets,beverton_holt_ar,ricker_ar,recent_mean_ar,curve_bootstrap,"
    "curve_arma"
)
CURVE, SHIFT, WARM = (f"simulated_{name}1.json" for name in ("strong", "regime", "temperature"))
TABLE, NO_SSB = "simulated_table.csv", "simulated_no_ssb.csv"
PROJECTION_TABLES = (
    "projection,risk,profile,f_at_risk,deterministic,catch_options,rebuilding,p_star,paths"
)


def unpack(folder):
    """Put the input files in a folder. The cases expect it to be the working directory."""
    with zipfile.ZipFile(FOLDER / "simulated.zip") as archive:
        archive.extractall(folder)


def twelve():
    return sorted(Path().glob("simulated_*.json"))


def read():
    return {
        "series": yearclass.read([TABLE, NO_SSB], recruitment_age=2),
        "vintages": yearclass.read(CURVE, vintages=True),
        "imported": yearclass.import_stocks([CURVE, TABLE]),
    }


def diagnose():
    files = [*twelve(), TABLE, NO_SSB]
    return {each: yearclass.diagnose(files, regimes=each) for each in ("mean", "mean_and_variance")}


def regimes():
    return yearclass.regimes([SHIFT, CURVE], simulations=9, jobs=1).tables()


def compare():
    tested = yearclass.backtest(twelve(), "mean,ar1", horizons=(1, 3), min_train=40, **QUICK)
    return yearclass.compare(twelve(), tested.forecasts, simulations=0, jobs=1).tables()


def forecast():
    return {
        "every_method": yearclass.forecast(CURVE, EVERY_METHOD, years=3, draws=40),
        "defaults": yearclass.forecast(TABLE, METHODS),
        "no_ssb": yearclass.forecast(NO_SSB, "mean,ar1,pelt,beverton_holt", years=3, draws=40),
    }


def backtest(methods=METHODS):
    return yearclass.backtest([CURVE, SHIFT], methods, min_train=45, **QUICK).tables()


def backtest_on_vintages():
    return yearclass.backtest(CURVE, "mean,ar1", vintages=True, horizons=1, **QUICK).tables()


def covariates():
    methods = "ricker_covariate,gam_ensemble"
    made = yearclass.forecast(WARM, methods, years=3, draws=40)
    return {**yearclass.covariates(WARM).tables(), "forecast": made}


def value():
    stakes = {"cost": 1, "loss": 4, "portfolio": "all"}
    return yearclass.value([CURVE, SHIFT], "mean,ar1", min_train=40, **stakes, **QUICK).tables()


def projection(methods="mean,beverton_holt", **settings):
    keywords = AS_RELEASED | settings
    return yearclass.projection_tables(CURVE, methods, tables=PROJECTION_TABLES, **keywords)


def agepro():
    return yearclass.projection_tables("simulated.inp")


def export(to, **curve):
    text = yearclass.export_recruitment(CURVE, "ar1", to=to, **AS_RELEASED, **curve)
    if to == "flr":
        return {to: pd.read_csv(io.StringIO(text))}
    lines = [line.partition("#")[0] for line in text.splitlines()]
    numbers = re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", " ".join(lines))
    return {to: pd.DataFrame({"number": map(float, numbers)})}


def hindcast():
    tables = yearclass.hindcast(twelve(), "mean,ar1,beverton_holt", horizons=(3, 5), **QUICK)
    compared = yearclass.compare(twelve(), tables["forecasts"], simulations=0, jobs=1)
    return {**tables, "regressions": compared.regressions}


def report():
    choices = {"use": "ar1", "compare": "mean,beverton_holt", "min_train": 45, "simulations": 9}
    return yearclass.report(SHIFT, METHODS, out="report", jobs=1, **choices, **AS_RELEASED).tables


def experiment(name, **design):
    return yearclass.experiment(name, jobs=1, **design)


CASES = {
    "read": read,
    "diagnose": diagnose,
    "regimes": regimes,
    "compare": compare,
    "forecast": forecast,
    "backtest": backtest,
    "backtest_on_vintages": backtest_on_vintages,
    "covariates": covariates,
    "value": value,
    # Release 1 takes None for a setting's default.
    "projection": partial(projection, "mean,ar1,beverton_holt,geomean10", f=None, risk=None),
    "projection_with_noise": partial(projection, start_cv=0.2, process_sd=0.1, f_multiplier=0.8),
    "projection_of_catches": partial(projection, catch=(9000, 8000), blim=40_000),
    "projection_by_rule": partial(projection, rule=0.3, btrigger=90_000, biology_years=5),
    "agepro": agepro,
    "hindcast": hindcast,
    "report": report,
    "experiment_detection": partial(
        experiment, "detection", replicates=100, steepness=0.5, sigma=0.5
    ),
    "experiment_regimes": partial(experiment, "regimes", replicates=10),
    "experiment_autocorrelation": partial(
        experiment, "autocorrelation", replicates=2, rhos=0.5, estimators="zero,external"
    ),
    "export_flr": partial(export, "flr"),
    "export_ss3": partial(export, "ss3", r0=100_000, ssb0=250_000, steepness=0.5),
    "export_agepro": partial(export, "agepro"),
    "blend_forecast": lambda: {"forecast": yearclass.forecast([CURVE, NO_SSB], "blend", draws=40)},
    "blend_backtest": partial(backtest, "blend,mean"),
    "blend_projection": partial(projection, "blend"),
}
