"""Keywords that public functions share. scripts/write_keywords.py writes this file."""

from collections.abc import Sequence
from os import PathLike
from typing import Annotated, Literal, TypedDict

import pandas as pd

from engine.forecasters.settings import MethodSettings
from engine.records import Floats
from yearclass.api.signatures import Default


class ReadKeywords(TypedDict, total=False):
    """How to read a file."""

    stock: str | None
    """Read only the stock of this name."""
    recruitment_age: int | None
    """Age of the recruits, which pairs them with the SSB that many years earlier."""
    by_year_class: bool | None
    """Recruitment is already listed under its spawning year."""
    recruitment_unit: str | None
    """Unit of recruitment."""
    ssb_unit: str | None
    """Unit of SSB."""
    stock_column: str | None
    """Column that names the stock."""
    year_column: str | None
    """Column that holds the year."""
    recruitment_column: str | None
    """Column that holds recruitment, or 'all' if each column is one stock's."""
    ssb_column: str | None
    """Column that holds SSB, or 'none'."""
    decimal: Literal[".", ","] | None
    """The decimal mark, where 1,234 is unclear."""
    log_base: Literal["e", "10"] | None
    """The base of a column headed log."""
    plus_group: bool | None
    """The oldest age holds all older fish, and does not die out."""
    sheet: str | None
    """Read only this sheet of a workbook."""
    encoding: str | None
    """Text encoding, such as cp1252, where names come out garbled."""
    logged_surveys: str | None
    """Surveys whose indices are logarithms already, joined by commas, or all."""
    main_deviations: bool | None
    """Keep only the main recruitment-deviation years of a Stock Synthesis report."""


class DataKeywords(ReadKeywords, total=False):
    """How to read a file, and the covariates and surveys to attach."""

    covariates: str | Sequence[str] | None
    """The covariates to use, joined by commas, or all, none or demographic. Each may have settings:
    sst:lag=1:delay=0:group=heat:log, or winter=nao:months=12-3."""
    covariate_file: str | PathLike[str] | pd.DataFrame | None
    """A table of annual or monthly series to attach to every stock."""
    covariate_months: int | Sequence[int] | str | None
    """The months to average in monthly series, such as 2-6 or 12-3."""
    covariate_lag: int | None
    """Years from a value to the recruitment that it acts on; by default, the recruitment age."""
    covariate_delay: int | None
    """Years by which a value comes later than its year's recruitment estimate; -1 if it comes a
    year sooner."""
    survey_file: str | PathLike[str] | pd.DataFrame | None
    """Survey indices: a table of stock, survey, year, age, timing and index, a Lowestoft or SAM
    fleet file, FLIndices or an RCT3 input."""
    surveys: str | Sequence[str] | None
    """The surveys to use, joined by commas, or all or none."""
    issue_date: str | None
    """Use only the indices that exist on this date: 2025-05-31, or 05-31 in the year after the last
    estimate. A backtest keeps that lead at every origin. By default a forecast uses all, and a
    backtest 12-31."""


class ImportKeywords(DataKeywords, total=False):
    """The data, and the settings of a working group's rule."""

    recruitment_values: Annotated[float | Sequence[float] | str, Default(())]
    """In the stock's unit, with no thousands marks: one value, or one a year joined by commas, from
    the first year that is forecast. The last is then held."""
    recruitment_years: str | tuple[int | None, int | None] | None
    """The span that is averaged or resampled, such as 2000-2024, from 1996 or last 10. By default
    the whole series."""
    drop_last: Annotated[int, Default(0)]
    """Shorten the span by this many years at its end."""
    replace_last: Annotated[int, Default(0)]
    """Replace this many of the assessment's last recruitments too. A projection recomputes their
    survivors with the assessed F."""


class HindcastKeywords(ImportKeywords, total=False):
    """The data and the methods' settings, but for the pool, which a hindcast sets itself."""

    curve: Annotated[
        Literal["ricker", "beverton_holt", "shepherd", "saila_lorda", "hockey_stick"],
        Default("ricker"),
    ]
    """The stock-recruit curve whose residuals are resampled or modelled: ricker, beverton_holt,
    shepherd, saila_lorda or hockey_stick."""
    bias_correction: Annotated[bool, Default(False)]
    """Subtract half the variance from a centre fitted on logs, as Van Beveren et al. do. Such a
    centre is already a median, so this lowers the whole forecast."""
    decline_at_low_ssb: Annotated[bool, Default(False)]
    """Below the lowest parent SSB seen, scale recruitment down in a straight line to zero, as
    AGEPRO's model 21 does. The stock needs SSB."""
    rct3_shrink: Annotated[bool, Default(True)]
    """Count the tapered mean of assessed recruitment as one more prediction."""
    rct3_min_se: Annotated[float, Default(0.2)]
    """No prediction is weighted as if its log standard error were below this."""
    rct3_rescale: Annotated[Literal["small", "all", "none"], Default("small")]
    """RCT3 adds 1 before it takes logs, which flattens a series of small numbers. Rescale those
    with a mean below 5 (small), all, or none."""
    per_group: Annotated[int, Default(1)]
    """The most variables that one model takes from a group of covariates."""
    cohort_smooth: Annotated[bool, Default(True)]
    """Let models have a slow drift in recruitment over the years."""
    ricker_covariate: str | None
    """The covariate in the Ricker curve; by default the first in use that is not demographic."""
    future: Annotated[Literal["resample", "hold", "trend", "series"], Default("resample")]
    """What becomes of the covariate once it is not known: resample a period, hold a value, resample
    with a trend, or follow a supplied series."""
    future_from: int | None
    """The first year of the period; by default it has ten years."""
    future_to: int | None
    """The last year of the period; by default the last that is known."""
    future_value: float | None
    """In the covariate's unit; by default the last that is known."""
    future_trend: float | None
    """In the covariate's unit, from its last known year."""
    future_series: str | None
    """Values from the first unknown year on, as 9.8,10.1 or 2031=9.8,2032=10.1. The last is then
    held."""


class MethodKeywords(HindcastKeywords, total=False):
    """The data and the methods' settings."""

    pool_years: Annotated[int, Default(10)]
    """How many of the latest recruitments make up the recent past. A shorter series is used
    whole."""


class DetectorKeywords(DataKeywords, total=False):
    """The data and the detectors' settings."""

    min_years: Annotated[int, Default(6)]
    """PELT: the fewest years in a regime."""
    threshold: Annotated[float, Default(0.75)]
    """Barry-Hartigan: the probability of a change that counts as a shift."""
    p0: Annotated[float, Default(0.2)]
    """Barry-Hartigan: the prior's upper limit on the yearly chance of a change."""
    w0: Annotated[float, Default(0.2)]
    """Barry-Hartigan: the prior's upper limit on the share of variance that is noise. A lower one
    looks for larger shifts."""
    residual_limit: Annotated[float, Default(2)]
    """Local level: a standardised step beyond this, up or down, is a shift."""
    state_years: Annotated[int, Default(3)]
    """Hidden Markov: the years that a state must last for a switch to be a shift."""
    tolerance: Annotated[int, Default(2)]
    """A shift within this many years of a date counts as being at that date."""
    pelt: Annotated[Literal["mean", "mean_and_variance"], Default("mean")]
    """PELT looks for shifts in the mean, or in the mean_and_variance."""
    simulations: Annotated[int, Default(499)]
    """Autocorrelated series with no shift to compare with. 0 skips the comparison."""
    null_rho: float | None
    """The lag-1 autocorrelation of the no-shift series. By default the stock's own."""
    seed: Annotated[int, Default(1)]
    """The same seed gives the same result."""


class AssumptionKeywords(MethodKeywords, total=False):
    """What a projection assumes, beyond the keywords that `project` names."""

    harvest: Annotated[str, Default("multiplier:1")]
    """A step a year, the last repeated, as in catch:25000,f:0.3. The kinds are multiplier (of
    recent F), f, catch and rule (the target F of a hockey-stick rule)."""
    max_f: Annotated[float, Default(5.0)]
    """A catch that needs more F than this cannot be taken."""
    biology_years: Annotated[int | tuple[int, int] | str, Default("3")]
    """Weights, maturity and M are averaged over this many last years, or over a range such as
    2011-2020."""
    selectivity_years: Annotated[int | tuple[int, int] | str, Default("3")]
    """Selectivity and recent F are averaged over this many last years, or over a range."""
    fbar_ages: int | tuple[int, int] | str | None
    """F is the mean over these ages, such as 2-4. By default they are the assessment's, or else the
    most fished age."""
    uncertainty: Annotated[Literal["history", "assessment", "none"], Default("history")]
    """history: as much as assessments have really been revised. assessment: as the file states it.
    none: only recruitment varies, as in other tools."""
    correct_retro: Annotated[bool, Default(False)]
    """Divide the last numbers by 1 + the rho of SSB in the stock's earlier assessments."""
    mohns_rho: float | None
    """Divide the last numbers by 1 + this rho of SSB, from your own peels."""
    start_cv: Annotated[float | Sequence[float] | str, Default((0.0,))]
    """The CV of the starting numbers: one for all ages, or one for each age. It takes the place of
    any other doubt about them."""
    process_sd: Annotated[float, Default(0.0)]
    """The sd of a yearly lognormal deviation in each cohort's survival."""
    blim: float | None
    """The limit SSB. By default the stock's own, or else its lowest SSB."""
    bpa: float | None
    """The precautionary SSB. By default the stock's own, or else 1.4 Blim."""
    btrigger: float | None
    """The SSB below which the rule lowers F. By default the stock's own, or Bpa."""
    bclosed: Annotated[float, Default(0.0)]
    """The SSB at which the rule's F is zero."""
    advice_year: int | None
    """The first year that advice can change; the harvest plan holds until then. By default the
    second year."""
    target_year: int | None
    """The year in which risk and rebuilding are judged. By default the last."""
    threshold: Annotated[Literal["blim", "bpa"], Default("blim")]
    """The SSB that the profile is of: blim or bpa."""
    risk: Annotated[float, Default(0.05)]
    """The accepted probability of SSB below the threshold in the target year."""
    rebuild_target: float | None
    """The SSB to rebuild to. By default the stock's Bmsy, or else Bpa."""
    rebuild_probability: Annotated[float, Default(0.5)]
    """The wanted probability of reaching the rebuilding target."""
    f_limit: float | None
    """The F that P* is the chance of exceeding. By default the stock's Fmsy, or else F40%."""
    p_star: Annotated[float | Sequence[float] | str, Default((0.1, 0.2, 0.3, 0.4, 0.5))]
    """Probabilities of overfishing in the advice year."""
    start_numbers: Floats | Sequence[Sequence[float]] | None
    """Numbers at the start of the first projected year: a row a bootstrap replicate, a column an
    age."""
    bootstrap: str | PathLike[str] | None
    """A file of starting numbers: a row a replicate, a column an age."""
    method_settings: MethodSettings | dict[str, object] | None
    """The methods' settings together, in place of a keyword each."""


class ProjectionKeywords(AssumptionKeywords, total=False):
    """Everything that settles a projection."""

    f_multiplier: float | Sequence[float] | str | None
    """Harvest at a multiple of recent F, or one a year."""
    f: float | Sequence[float] | str | None
    """Harvest at this F, or one a year."""
    catch: float | Sequence[float] | str | None
    """Take this catch, in the unit of SSB, or one a year."""
    rule: float | Sequence[float] | str | None
    """The target F of a hockey-stick rule, or one a year."""
    draws: Annotated[int | None, Default(1000)]
    """Paths simulated for each forecast."""
    seed: Annotated[int | None, Default(1)]
    """The same seed gives the same result."""
    years: Annotated[int | None, Default(10)]
    """Years to project."""


class ExportKeywords(ProjectionKeywords, total=False):
    """A projection, and the curve of the Stock Synthesis model that it is exported to."""

    r0: float | None
    """The model's unfished recruitment."""
    ssb0: float | None
    """The model's unfished SSB."""
    steepness: float | None
    """The model's steepness."""


class ReferencePointKeywords(ReadKeywords, total=False):
    """How to read a file, and what reference points assume."""

    fbar_ages: int | tuple[int, int] | str | None
    """F is the mean over these ages, such as 2-4. By default they are the assessment's, or else the
    most fished age."""
    biology_years: Annotated[int | tuple[int, int] | str, Default("5")]
    """Weights, maturity and M come from this many last years, or from a range such as 2011-2020."""
    selectivity_years: Annotated[int | tuple[int, int] | str, Default("5")]
    """Selectivity and the landed share come from this many last years, or from a range."""
    averaged: Annotated[bool, Default(False)]
    """Use the means of the biology and selectivity years, and not a random one."""
    curves: Annotated[Sequence[str] | str, Default(("hockey_stick", "ricker", "beverton_holt"))]
    """The stock-recruit curves that compete in each replicate: hockey_stick, ricker,
    beverton_holt."""
    breakpoint: float | None
    """Fix the hockey stick's breakpoint at this SSB. By default it is fitted."""
    assumptions: Annotated[
        Sequence[str] | str, Default(("whole_series", "current_regime", "each_curve"))
    ]
    """The recruitment assumptions to compare: whole_series, current_regime, each_curve."""
    regime_start: int | None
    """The first year of recruitment in the current regime. By default that of the last shift
    found."""
    autocorrelation: Annotated[bool, Default(True)]
    """Recruitment deviations keep the lag-1 correlation of the residuals."""
    blim: float | None
    """The limit SSB. By default it follows from the stock type."""
    stock_type: int | None
    """The ICES stock type, 1 to 6, which gives Blim. By default it is suggested from the stock-
    recruit pairs."""
    ssb_sd: float | None
    """The error of the last SSB, which sets Bpa above Blim. By default the assessment's, but at
    least 0.2."""
    btrigger: float | None
    """The SSB below which the advice rule lowers F; 0 means no trigger. By default it follows from
    Bpa and the recent F."""
    fcv: Annotated[float, Default(0.212)]
    """The sd of each year's new error in log F."""
    fphi: Annotated[float, Default(0.423)]
    """The lag-1 correlation of the error in log F."""
    ssbcv: Annotated[float, Default(0.0)]
    """SSBcv: the log sd of the SSB that the advice rule sees."""
    spr: Annotated[int, Default(40)]
    """The US proxy for FMSY leaves this percentage of unfished SSB per recruit."""
    replicates: Annotated[int, Default(1000)]
    """Stocks simulated at each F."""
    years: Annotated[int, Default(200)]
    """Years simulated, of which the last 50 are kept."""
    f_values: Annotated[int, Default(101)]
    """Values of F in a scan."""
    f_max: float | None
    """The end of each scan. By default a trial run finds how far it must reach."""
    seed: Annotated[int, Default(1)]
    """The same seed gives the same result."""


class ReportKeywords(ProjectionKeywords, total=False):
    """A projection, and the catch options beside it."""

    options: str | Sequence[str] | None
    """The rows, as in msy,f:0.26,catch:12000,ssb_next:blim. The first is the advice. The kinds are
    msy, rule, f, multiplier, catch, ssb and ssb_next, and in percent tac_change, advice_change,
    catch_change and ssb_change. By default the standard rows that the reference points allow."""
    intermediate: str | Sequence[str] | None
    """status_quo (the default), f:0.35, multiplier:0.9, catch:15817, tac, uptake:0.8 (a share of
    the TAC), status_quo_or_tac (whichever catches less), or none. For several years, join them by
    commas."""
    status_quo: Annotated[Literal["mean", "last"] | float, Default("mean")]
    """mean: F averaged over the selectivity years. last: that pattern scaled to the last year's F.
    Or a number."""
    next_f: Annotated[Literal["status_quo", "repeat", "repeat_f"] | float, Default("status_quo")]
    """It matters where spawning follows some fishing. status_quo, but none after zero catch;
    repeat: the row's own F; repeat_f: that in rows of F, and status quo in the others; or a
    number."""
    tac: float | None
    """The TAC of the year before the advice year."""
    last_advice: float | None
    """The catch advised for that year."""
    fmsy: float | None
    """By default the stock's own."""
    fmsy_lower: float | None
    """By default the stock's own."""
    fmsy_upper: float | None
    """By default the stock's own."""
    fpa: float | None
    """By default the stock's own."""
    flim: float | None
    """By default the stock's own."""
    centre: Annotated[Literal["deterministic", "median"], Default("deterministic")]
    """deterministic: from the assessment's own numbers and median recruitment. median: medians of
    the simulated paths."""
    future_inputs: Annotated[bool, Default(True)]
    """Use the weights, maturity, M and selectivity that the file gives for the years of the
    forecast, in place of recent means."""
    discard_ages: int | tuple[int, int] | str | None
    """F of discards is the mean over these ages. By default the ages of F."""
    discard_rate: float | None
    """For an assessment of landings alone: the share of the catch, by weight, that is discarded.
    Catch is then landings / (1 - rate)."""


class AdviceKeywords(MethodKeywords, total=False):
    """Everything that settles a table of catch options."""

    draws: Annotated[int, Default(1000)]
    """Paths simulated for each forecast."""
    seed: Annotated[int, Default(1)]
    """The same seed gives the same result."""
    max_f: Annotated[float, Default(5.0)]
    """A catch that needs more F than this cannot be taken."""
    biology_years: Annotated[int | tuple[int, int] | str, Default("3")]
    """Weights, maturity and M are averaged over this many last years, or over a range such as
    2011-2020."""
    selectivity_years: Annotated[int | tuple[int, int] | str, Default("3")]
    """Selectivity and recent F are averaged over this many last years, or over a range."""
    fbar_ages: int | tuple[int, int] | str | None
    """F is the mean over these ages, such as 2-4. By default they are the assessment's, or else the
    most fished age."""
    uncertainty: Annotated[Literal["history", "assessment", "none"], Default("history")]
    """history: as much as assessments have really been revised. assessment: as the file states it.
    none: only recruitment varies, as in other tools."""
    correct_retro: Annotated[bool, Default(False)]
    """Divide the last numbers by 1 + the rho of SSB in the stock's earlier assessments."""
    mohns_rho: float | None
    """Divide the last numbers by 1 + this rho of SSB, from your own peels."""
    start_cv: Annotated[float | Sequence[float] | str, Default((0.0,))]
    """The CV of the starting numbers: one for all ages, or one for each age. It takes the place of
    any other doubt about them."""
    process_sd: Annotated[float, Default(0.0)]
    """The sd of a yearly lognormal deviation in each cohort's survival."""
    blim: float | None
    """The limit SSB. By default the stock's own, or else its lowest SSB."""
    bpa: float | None
    """The precautionary SSB. By default the stock's own, or else 1.4 Blim."""
    btrigger: float | None
    """The SSB below which the rule lowers F. By default the stock's own, or Bpa."""
    advice_year: int | None
    """The first year that advice can change; the harvest plan holds until then. By default the
    second year."""
    start_numbers: Floats | Sequence[Sequence[float]] | None
    """Numbers at the start of the first projected year: a row a bootstrap replicate, a column an
    age."""
    options: str | Sequence[str] | None
    """The rows, as in msy,f:0.26,catch:12000,ssb_next:blim. The first is the advice. The kinds are
    msy, rule, f, multiplier, catch, ssb and ssb_next, and in percent tac_change, advice_change,
    catch_change and ssb_change. By default the standard rows that the reference points allow."""
    intermediate: str | Sequence[str] | None
    """status_quo (the default), f:0.35, multiplier:0.9, catch:15817, tac, uptake:0.8 (a share of
    the TAC), status_quo_or_tac (whichever catches less), or none. For several years, join them by
    commas."""
    status_quo: Annotated[Literal["mean", "last"] | float, Default("mean")]
    """mean: F averaged over the selectivity years. last: that pattern scaled to the last year's F.
    Or a number."""
    next_f: Annotated[Literal["status_quo", "repeat", "repeat_f"] | float, Default("status_quo")]
    """It matters where spawning follows some fishing. status_quo, but none after zero catch;
    repeat: the row's own F; repeat_f: that in rows of F, and status quo in the others; or a
    number."""
    tac: float | None
    """The TAC of the year before the advice year."""
    last_advice: float | None
    """The catch advised for that year."""
    fmsy: float | None
    """By default the stock's own."""
    fmsy_lower: float | None
    """By default the stock's own."""
    fmsy_upper: float | None
    """By default the stock's own."""
    fpa: float | None
    """By default the stock's own."""
    flim: float | None
    """By default the stock's own."""
    centre: Annotated[Literal["deterministic", "median"], Default("deterministic")]
    """deterministic: from the assessment's own numbers and median recruitment. median: medians of
    the simulated paths."""
    future_inputs: Annotated[bool, Default(True)]
    """Use the weights, maturity, M and selectivity that the file gives for the years of the
    forecast, in place of recent means."""
    discard_ages: int | tuple[int, int] | str | None
    """F of discards is the mean over these ages. By default the ages of F."""
    discard_rate: float | None
    """For an assessment of landings alone: the share of the catch, by weight, that is discarded.
    Catch is then landings / (1 - rate)."""
    bootstrap: str | PathLike[str] | None
    """A file of starting numbers: a row a replicate, a column an age."""
    method_settings: MethodSettings | dict[str, object] | None
    """The methods' settings together, in place of a keyword each."""


class ExperimentKeywords(ReadKeywords, total=False):
    """The settings of every design. One that is left out has the preset's value."""

    seed: int | None
    """(detection, regimes, autocorrelation) The same seed gives the same result."""
    curves: Sequence[Literal["beverton_holt", "ricker"]] | str | None
    """(detection) The true relationship: beverton_holt, ricker or both."""
    ssb_series: Sequence[Literal["uniform", "ar1", "stretched"]] | str | None
    """(detection) uniform draws each year afresh between the depletion level and unfished SSB; ar1
    wanders between them; stretched wanders on the log scale and puts every series' 5th and 95th
    percentiles exactly on them."""
    steepness: float | Sequence[float] | str | None
    """(detection) The share of unfished recruitment at a fifth of unfished SSB, from 0.2 to 1.
    (autocorrelation) Of the Beverton-Holt curve, which the assessment is told."""
    depletion: float | Sequence[float] | str | None
    """(detection) The lowest SSB as a share of the unfished. A lower one gives more contrast."""
    sigma: float | Sequence[float] | str | None
    """(detection) The sd of log recruitment about the curve. (regimes) The sd of log recruitment
    within a regime. (autocorrelation) The marginal sd of the log deviations, which the assessment
    is told."""
    years: int | None
    """(detection, regimes) The length of a series."""
    replicates: int | None
    """(detection, regimes) Series in each cell. (autocorrelation) Stocks simulated for each
    scenario. The paper has 100."""
    rho: float | Sequence[float] | str | None
    """(detection) The lag-1 autocorrelation of log recruitment about the curve. (regimes) The lag-1
    autocorrelation of log recruitment within a regime."""
    ssb_rho: float | None
    """(detection) The lag-1 autocorrelation of the ar1 and stretched series."""
    window: int | None
    """(detection) Trends are removed within boxes one year longer than this."""
    min_years: int | None
    """(regimes) PELT: the fewest years in a regime."""
    threshold: float | None
    """(regimes) Barry-Hartigan: the probability of a change that counts as a shift."""
    p0: float | None
    """(regimes) Barry-Hartigan: the prior's upper limit on the yearly chance of a change."""
    w0: float | None
    """(regimes) Barry-Hartigan: the prior's upper limit on the share of variance that is noise. A
    lower one looks for larger shifts."""
    residual_limit: float | None
    """(regimes) Local level: a standardised step beyond this, up or down, is a shift."""
    state_years: int | None
    """(regimes) Hidden Markov: the years that a state must last for a switch to be a shift."""
    tolerance: int | None
    """(regimes) A shift within this many years of a date counts as being at that date."""
    sizes: float | Sequence[float] | str | None
    """(regimes) The fall in mean log recruitment, in multiples of sigma. Series with no shift are
    always added."""
    dates: int | Sequence[int] | str | None
    """(regimes) The first year of the new regime, where the series starts in year 1."""
    rhos: float | Sequence[float] | str | None
    """(autocorrelation) Up to 8 values of rho, each from -0.95 to 0.95."""
    estimators: Sequence[Literal["true", "zero", "internal", "external", "marginal"]] | str | None
    """(autocorrelation) How the assessment sets rho. true: at the real value. zero: ignored.
    internal: as a parameter of the penalised likelihood. external: from the deviations of the zero
    fit. marginal: by marginal likelihood."""
    index_sd: float | None
    """(autocorrelation) Of the log survey index."""
    sample_size: int | None
    """(autocorrelation) In each year's sample from the fishery, and in that from the survey."""
    later_starts: int | Sequence[int] | str | None
    """(autocorrelation) Years in which shorter data series begin, in place of year 26. They end in
    year 80, and have the external estimator only. May be empty."""
    less_informative: bool | None
    """(autocorrelation) Add the paper's harder case, which the other settings do not change: rho
    0.5, recruitment sd 0.6, survey sd 0.25, data from year 41, and steepness estimated."""
