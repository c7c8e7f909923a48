"""The first page: which recruitment to assume, why, what follows, and what to bear in mind."""

import pandas as pd

from components.listings import Listing
from components.listings.forecasts import leaderboard_listing
from components.listings.projection import labelled, risk_aim, solved_finding
from components.report.document import Block, BulletList, Callout, Section, Text, sentences
from components.report.projection import harvest_in_words, notes
from components.report.stock import driver
from components.tables import Column
from engine.assumption import GROUP
from engine.assumption_findings import described
from engine.backtest.summary import IDEAL_COVERAGE
from engine.forecast import OK
from engine.forecast_findings import forecast_finding
from engine.forecasters.contract import Family, Source
from engine.forecasters.registry import METHODS
from engine.forecasters.selection import UNTESTABLE, is_typed
from engine.numbers import amount, counted, fixed, level, percent, spoken
from engine.projection.findings import risk_against, stand_ins, unmet_catches
from engine.projection.plausibility import flagged
from engine.report.choice import Ground
from engine.years import spell_years
from workspace.analyses.report import Part, ReportResult

YEARS_QUOTED = 3


def summary(analysis: ReportResult) -> Section:
    """It opens with the recommendation."""
    blocks: list[Block] = [recommendation(analysis)]
    if analysis.stock.assumption:
        blocks.append(Text(described(analysis.stock), "The group's assumption."))
    if "forecast" in analysis.tables:
        blocks += [*_findings(analysis), *_wording(analysis), assumptions(analysis)]
        blocks.append(BulletList("Bear in mind", _cautions(analysis)))
    by_reason = analysis.tables["omitted"].groupby("reason", sort=False)["part"]
    missing = [f"{'; '.join(parts)}. {reason}" for reason, parts in by_reason]
    return Section("Summary", [*blocks, BulletList("What could not be done", missing)])


def recommendation(analysis: ReportResult) -> Callout:
    """The method to use, and on what ground."""
    if "forecast" not in analysis.tables:
        return Callout("No recruitment can be forecast.", analysis.omitted[Part.FORECAST])
    choice, label = analysis.choice, METHODS[analysis.choice.method].label
    advice = choice.advice.get(choice.horizon)
    unscored = f"No forecast {counted(choice.horizon, 'year')} ahead could be scored."
    evidence = analysis.omitted.get(Part.BACKTEST, unscored)
    if advice:
        evidence = sentences(advice.finding, advice.reasons)
    status = _fit_used(analysis)["status"]
    if status != OK:
        title = f"{label} would be used, but cannot be fitted to the whole series."
        return Callout(title, f"The reason: {status}. Choose another method. {evidence}")
    flag = _own_flag(analysis)
    if choice.ground is Ground.USER:
        title = f"{label} is the recruitment assumption, by the authors' choice."
        return Callout(title, sentences(flag, f"What the backtest says: {evidence}"))
    if choice.ground is Ground.GROUP:
        title = "This stock's past cannot choose a method, so keep the group's assumption."
        return Callout(title, sentences(flag, evidence))
    if choice.method == GROUP:
        return Callout("Keep the group's assumption.", sentences(flag, evidence))
    if choice.ground is Ground.DEFAULT:
        title = f"This stock's past cannot choose a method, so use the default, {label}."
        record = "The default rests on its record in other stocks."
        return Callout(title, sentences(flag, evidence, record))
    repeated = f"Use {label} for forecasts"
    if advice and advice.finding.startswith(repeated):
        evidence = f"In a backtest {counted(choice.horizon, 'year')} ahead, {advice.reasons}"
    if flag:
        title = f"The backtest favours {label}, but its projection should not be relied on."
        return Callout(title, sentences(flag, evidence))
    return Callout(f"Use {label} as the recruitment assumption.", evidence)


def _fit_used(analysis: ReportResult) -> pd.Series:
    return analysis.tables["fits"].set_index("method").loc[analysis.choice.method]


def _findings(analysis: ReportResult) -> list[Block]:
    tables, blocks = analysis.tables, list[Block]()
    if "detectors" in tables:
        regimes = analysis.regimes
        shifts = sentences(regimes.agreement[0], regimes.chance(tables["detectors"])[0])
        blocks.append(Text(shifts, "Has recruitment shifted?"))
    blocks += driver(analysis)
    outlook = forecast_finding(analysis.stock, tables["forecast"])
    own = "The projection makes its own draws, given its own SSB, so its values can differ."
    blocks.append(
        Text(sentences(*outlook, own if "projection" in tables else ""), "What comes next?")
    )
    if "projection" in tables:
        basis = analysis.basis
        harvest, solved = f"That is with {harvest_in_words(basis)}.", tables["f_at_risk"]
        own = solved.loc[solved["method"] == analysis.choice.method, "f"].dropna()
        label = METHODS[analysis.choice.method].name_in_text
        if _own_flag(analysis):
            label += ", which is flagged,"
        text = sentences(
            *notes(analysis, "finding"),
            harvest,
            "" if flagged(solved).all() else solved_finding(basis, solved, risk_aim(basis))[0],
            *(f"With {label} it is {amount(f)}." for f in own if len(solved) > 1),
            basis.doubt.includes,
        )
        blocks.append(Text(text, "Does the choice matter?"))
    return blocks


def _wording(analysis: ReportResult) -> list[Block]:
    """A paragraph that stands alone, to be pasted into an assessment report."""
    stock, method = analysis.stock, METHODS[analysis.choice.method]
    if _fit_used(analysis)["status"] != OK:
        return []
    age = f" at age {stock.recruitment_age}" if stock.recruitment_age is not None else ""
    source = "of" if method.source is Source.YEARCLASS else "following"
    fitted = stock.years[stock.usable]
    how = (
        f"was simulated with the method “{method.label}” {source} {method.source}, fitted to the "
        f"estimates for {spell_years(fitted)}."
    )
    if method.family is Family.RULE:
        how = f"was assumed as follows. {_fit_used(analysis)['fit']}"
    text = sentences(
        f"Recruitment{age} after {fitted[-1]} {how}",
        _ground(analysis),
        _values(analysis),
        _own_flag(analysis),
        "The data are simulated." if stock.simulated else "",
    )
    return [Callout("Wording for the assessment report", text)]


def _values(analysis: ReportResult) -> str:
    """The projection's own recruitment where there is one, since that is what advice rests on."""
    stock, key = analysis.stock, analysis.choice.method
    if key in _projected(analysis):
        table = analysis.tables["projection"].query("quantity == 'recruitment'")
        where, level, ends = f"With {harvest_in_words(analysis.basis)}, median", 90, ["q05", "q95"]
        when = "in {}"
    else:
        table, where, level, ends = analysis.tables["forecast"], "Median", 95, ["q025", "q975"]
        when = "for the {} year class" if stock.by_year_class else "in {}"
    rows = table.loc[table["method"] == key, ["year", "q50", *ends]].head(YEARS_QUOTED)
    values = spoken(
        f"{amount(median)} ({amount(low)} to {amount(high)}) {when.format(year)}"
        for year, median, low, high in rows.itertuples(index=False)
    )
    unit = f" ({stock.recruitment_unit})" if stock.recruitment_unit else ""
    return f"{where} recruitment{unit} and its {level}% interval are {values}."


def _own_flag(analysis: ReportResult) -> str:
    """What must stand beside the numbers of the method carried forward, if it is flagged."""
    if "projection" not in analysis.tables:
        return ""
    table = analysis.tables["projection"]
    own = table[flagged(table) & (table["method"] == analysis.choice.method)]
    return f"This method's projection is flagged. {own['flag'].iloc[0]}" if len(own) else ""


def _projected(analysis: ReportResult) -> set[str]:
    return set(analysis.tables["projection"]["method"] if "projection" in analysis.tables else ())


def _ground(analysis: ReportResult) -> str:
    choice = analysis.choice
    if choice.ground in (Ground.USER, Ground.GROUP):
        return ""
    if choice.ground is Ground.DEFAULT:
        return "It is the default, since a backtest on this stock could not choose among methods."
    board = _standings(analysis).query("n > 0")
    own = board.loc[choice.method]
    tested = f"{counted(own['n'], 'past forecast')} {counted(choice.horizon, 'year')} ahead"
    if len(board) == 1:
        return f"It was the only method scored, on {tested}."
    rank = (
        "had the best score"
        if own["crps_log"] == board["crps_log"].min()
        else "was not clearly beaten"
    )
    return (
        f"It {rank} in a backtest of {len(board)} methods on {tested}, in which its 95% interval "
        f"held {percent(own['coverage95'])} of the outcomes."
    )


def _standings(analysis: ReportResult, horizon: int | None = None) -> pd.DataFrame:
    board = analysis.tables["leaderboard"]
    board = board[board["horizon"] == (horizon or analysis.choice.horizon)]
    return leaderboard_listing(board).rows.set_index("method")


def assumptions(analysis: ReportResult) -> Listing:
    """The rival assumptions side by side: their record, their recruitment and what follows."""
    tables, stock, choice = analysis.tables, analysis.stock, analysis.choice
    year, columns = stock.years[stock.usable][-1] + 1, [Column("label", "Assumption")]
    rows = labelled(tables["forecast"][tables["forecast"]["year"] == year]).set_index("method")
    which = f"the {year} year class" if stock.by_year_class else year
    recruits = rows
    if "projection" in tables:
        year = analysis.basis.first_year
        first = tables["projection"].query(f"quantity == 'recruitment' and year == {year}")
        recruits, which = first.set_index("method"), f"{year} in the projection"
    rows = rows[["stock", "label"]].assign(year=year, median=recruits["q50"], mean=recruits["mean"])
    caption = f"{METHODS[choice.method].label} is the one used. Recruits are those of {which}"
    caption += f", in {stock.recruitment_unit}." if stock.recruitment_unit else "."
    for horizon in list(choice.advice)[:3]:
        board = _standings(analysis, horizon)
        if board["tested"].any():
            rows[f"standing{horizon}"] = board["standing"].reindex(rows.index).fillna("Not tested")
            columns.append(Column(f"standing{horizon}", f"{counted(horizon, 'year')} ahead"))
    columns += [
        Column("median", "Median recruits", amount),
        Column("mean", "Mean recruits", amount),
    ]
    if "projection" in tables:
        basis, end = analysis.basis, analysis.basis.target_year

        results, risks, solved = (
            tables[name].query(f"year == {end}").set_index("method")
            for name in ("projection", "risk", "f_at_risk")
        )
        rows["ssb"] = results.query("quantity == 'ssb'")["q50"]
        rows["risk"], rows["f"] = risks.query("threshold == 'blim'")["probability"], solved["f"]
        if flagged(solved).any():
            rows["flagged"] = flagged(solved).map({True: "Flagged", False: ""})
            columns.append(Column("flagged", "Projection"))
        columns += [
            Column("ssb", f"Median SSB {end}", amount),
            Column("risk", f"Below Blim {end}", risk_against(basis)),
            Column("f", f"F for {level(basis.settings.risk)} risk", lambda f: fixed(f, 3)),
        ]
        ssb_unit = f" ({stock.ssb_unit})" if stock.ssb_unit else ""
        caption += f" SSB{ssb_unit} and its risk are with "
        caption += f"{harvest_in_words(basis)}. The last column is the F for {risk_aim(basis)}."
        caption += f" {basis.doubt.includes}"
    return Listing("The assumptions compared", rows.reset_index(), columns, caption)


def _cautions(analysis: ReportResult) -> list[str]:
    stock, choice, tables = analysis.stock, analysis.choice, analysis.tables
    label, lines = METHODS[choice.method].name_in_text, []
    for horizon, advice in choice.advice.items():
        own = _standings(analysis, horizon).reindex([choice.method]).iloc[0]
        beaten, ahead = own["standing"] == "Behind", counted(horizon, "year")
        if advice.method and own["coverage95"] < IDEAL_COVERAGE[0]:
            lines.append(
                f"At {ahead} ahead the 95% interval of {label} held only "
                f"{percent(own['coverage95'])} of past outcomes, so it may understate risk."
            )
        if beaten or (horizon != choice.horizon and advice.method not in (None, choice.method)):
            lines.append(
                f"At {ahead} ahead the backtest favours {METHODS[str(advice.method)].name_in_text}"
                + (f", and {label} is clearly beaten." if beaten else ".")
            )
    first = stock.years[stock.usable][-1] + 1
    if replaced := stock.years[(stock.years >= first) & (stock.recruitment > 0)].tolist():
        lines.append(
            f"The data give a recruitment for {spell_years(replaced)}, which is assumed or left "
            "out. The forecast takes its place."
        )
    if is_typed(stock):
        lines.append(f"The backtest says nothing of the group's assumption. {UNTESTABLE}")
    if len(tables["checks"]):
        lines.append(f"The data check has {counted(len(tables['checks']), 'finding')}, below.")
    if stock.ssb is not None and stock.recruitment_age is None and not stock.by_year_class:
        lines.append("No recruitment age is stated, so the pairing with SSB may be wrong.")
    if "projection" in tables:
        lines += stand_ins(analysis.basis.references.limits)
        lines += notes(analysis, "flag") + notes(analysis, "failure")
        lines += unmet_catches(tables["projection"])
    return lines
