# mypy: allow-untyped-defs, no-check-untyped-defs
"""One simulated population, as each of several assessment models would write it."""

import numpy as np
import pandas as pd

from tests.workspace.readers.r_files import R, rds

YEARS, AGES = np.arange(2000, 2010), np.arange(1, 5)
WEIGHT, MATURITY = np.array([0.2, 0.5, 1.0, 1.6]), np.array([0, 0.4, 0.9, 1.0])
M, SPAWNING = 0.2, 0.25
F = np.outer(np.linspace(0.2, 0.5, 10), [0.3, 0.8, 1, 0.7])
# With the year after the last catch.
N = np.empty((11, 4))
N[0] = [900, 600, 400, 500]
N[1:, 0] = [1210, 740, 1530, 660, 980, 1340, 810, 1120, 590, 1000]
for _row in range(10):
    _left = N[_row] * np.exp(-F[_row] - M)
    N[_row + 1, 1:] = [*_left[:2], _left[2:].sum()]
RECRUITS = N[:-1, 0]
CATCH = N[:-1] * F / (F + M) * -np.expm1(-F - M)
SPAWNERS = N[:-1] * np.exp(-SPAWNING * (F + M)) * WEIGHT * MATURITY
SSB = SPAWNERS.sum(axis=1)


def full(values, years=10):
    return np.ones((years, 4)) * values


def array(values):
    return R(values, {"dim": np.array(values.shape)})


def matrix(values, first_age=1):
    labels = [range(2000, 2000 + len(values)), range(first_age, first_age + values.shape[1])]
    names = R([[str(label) for label in axis] for axis in labels])
    return R(values, {"dim": np.array(values.shape), "dimnames": names})


def numbers(**values):
    return {key.replace("_", "."): np.array([float(value)]) for key, value in values.items()}


def bam(species="Simulated grouper", first_age=1, reprod=WEIGHT * MATURITY, fmsy=0.3):
    """Half of the youngest fish caught are discards. Landings are in thousands."""
    landed = CATCH * [0.5, 1, 1, 1] / 1000
    series = {
        "year": np.arange(2000.0, 2011),
        "recruits": N[:, 0],
        "logR.dev": np.array([0, 0, *np.linspace(0.1, 0.8, 8), 0]),
        "SSB": np.append(SSB, -99999),
    }
    by_age = {
        "N.age": N,
        "B.age": N * WEIGHT,
        "F.age": F,
        "Z.age": F + M,
        "L.age.pred.knum": landed,
        "L.age.pred.klb": landed * WEIGHT * 2,
        "D.age.pred.klb": (CATCH / 1000 - landed) * WEIGHT,
    }
    return {
        "info": {"species": [species], "units.ssb": ["mt"], "units.rec": ["number fish"]},
        "parms": numbers(endyr=2009, rec_lag=1, spawn_time=SPAWNING, Fmsy=fmsy, SSBmsy=900),
        **{key: matrix(values, first_age) for key, values in by_age.items()},
        "t.series": pd.DataFrame(series),
        "a.series": {"reprod": reprod},
        "eq.series": {"F.eq": np.array([0, 1.0])},
    }


def wham(version=2, stocks=1, assessed=10, peels=0):
    """Years after those `assessed` are of a projection. The second stock is twice the first."""
    scale = 1 + np.arange(stocks)
    data = {
        "waa": array(np.array([full(WEIGHT * 2), full(WEIGHT)])),
        "waa_pointer_fleets": np.array([1]),
        "waa_pointer_ssb": np.full(stocks, 2),
        "Fbar_ages": np.array([2, 3]),
    }
    if version == 1:
        naa, ssb = N[:-1], SSB
        report = {"FAA": array(F[:, None]), "MAA": array(full(M))}
        data |= {"mature": array(full(MATURITY)), "fracyr_SSB": np.full(10, SPAWNING)}
    else:
        naa, ssb = N[:-1] * scale[:, None, None, None], np.outer(SSB, scale)
        report = {"FAA": array(F[None]), "MAA": array(naa * 0 + M)}
        data |= {
            "mature": array(np.array([full(MATURITY)] * stocks)),
            "fracyr_SSB": array(np.full((10, stocks), SPAWNING)),
            "fleet_regions": np.array([1]),
            "spawn_seasons": np.ones(stocks),
            "index_paa": array((N[:-1] / N[:-1].sum(axis=1, keepdims=True))[None]),
            "agg_indices": array((N[:-1] @ WEIGHT)[:, None]),
            "fracyr_indices": array(np.full((10, 1), 0.75)),
            **dict.fromkeys(("use_indices", "use_index_paa"), array(np.ones((10, 1)))),
            "units_indices": np.array([1]),
            "units_index_paa": np.array([2]),
            "waa_pointer_indices": np.array([2]),
        }
    logs = np.log([*naa.ravel("F"), *ssb.ravel("F")])
    labels = ["log_NAA_rep"] * naa.size + ["log_SSB"] * ssb.size
    sd = np.arange(1, len(logs) + 1) / 100
    model = {
        "years": YEARS[:assessed],
        "rep": report | {"NAA": array(naa), "SSB": array(ssb)},
        "input": {"data": data},
        "sdrep": {"value": R(logs, {"names": labels}), "sd": sd, "cov": array(np.diag(sd**2))},
    }
    peel = {"rep": {"NAA": array(naa), "SSB": array(ssb * 1.1)}}
    return model | ({"peels": [peel] * peels} if peels else {})


def nft_vpa(error=0):
    tables = {"stocknumbers": N, "ssb": SPAWNERS, "fcalc": F, "natmort": full(M)}
    tables |= {"spstockwt": full(WEIGHT), "catchwt": full(WEIGHT), "maturity": full(MATURITY)}
    surveys = {"tag": ["Spring"] * 2, "startage": [1, 1], "endage": [1, 4], "type": ["NUMBER"] * 2}
    return {
        "genparms": numbers(maxyear=2009),
        **{key: matrix(values) for key, values in tables.items()},
        **numbers(fspawn=SPAWNING, mspawn=SPAWNING),
        "stockest": numbers(pred=1000, stderr=error),
        "avgf2_3": numbers(avgf=0.3),
        "surveyspec": pd.DataFrame(surveys),
        "surveyobs": matrix(N[:, :2] / 100),
    }


def frasyr(**settings):
    """SSB is at midyear, and ages start at 0."""

    def frame(values):
        return R(list(values), {"names": [f"X{y}" for y in YEARS], "row.names": np.arange(4)})

    given = {"M": full(M), "waa": full(WEIGHT), "maa": full(MATURITY), "caa": CATCH}
    return {
        "input": {"dat": {key: frame(each) for key, each in given.items()}, **numbers(**settings)},
        "naa": frame(N[:-1]),
        "faa": frame(F),
        "ssb": frame(N[:-1] * np.exp(-(F + M) / 2) * WEIGHT * MATURITY),
    }


def frasyr_csv(separator=",", decimal="."):
    tables = {
        "maturity at age": full(MATURITY),
        "weight at age for biomass calculation": full(WEIGHT),
        "M at age": full(M),
        "fishing mortality at age": F,
        "numbers at age": N[:-1],
    }
    frames = {title: pd.DataFrame(values.T, columns=YEARS) for title, values in tables.items()}
    totals = pd.DataFrame([N[:-1] @ (WEIGHT * MATURITY)], ["Spawning biomass"], YEARS)
    return "# VPA results\n" + "".join(
        f"\n# {title}\n{frame.to_csv(sep=separator, decimal=decimal)}"
        for title, frame in (frames | {"total and spawning biomass ": totals}).items()
    )


def flquant(values, first_year, age="all"):
    values = np.atleast_2d(values.T).T
    labels = [[age], [str(first_year + n) for n in range(len(values))]]
    shape = np.array([1, len(values), 1, 1, 1, values.shape[1]])
    return R(values, {"dim": shape, "dimnames": R(labels), "units": ["1000"]})


def flsr(first_year=2001, age="1"):
    return R(None, {"rec": flquant(RECRUITS[1:], first_year, age), "ssb": flquant(SSB[:-1], 2000)})


def flsam(years=10):
    logs = np.log([*RECRUITS[:years], *SSB[:years]])
    table = {"name": ["logR"] * years + ["logssb"] * years, "value": logs, "std.dev": 0.1}
    return R(None, {"params": pd.DataFrame(table), "stock.n": flquant(RECRUITS[:years], 2000, "1")})


def sam(last=2019, bias=1):
    """A fit from 1990 with no states. Its last SSB is too high by the factor `bias`."""
    years = np.arange(1990.0, last + 1)
    ssb = np.where(years == last, bias, 1) * (years - 1000)
    labels = ["logR"] * len(years) + ["logssb"] * len(years)
    logs = np.log([*years, *ssb])
    return {
        "sdrep": {"value": R(logs, {"names": labels}), "sd": logs * 0 + 0.1},
        "data": {"years": years, "aux": array(np.outer(years, [1, 0, 0])), "logobs": years * 0},
        "conf": numbers(minAge=1),
    }


def sam_html(recruits=RECRUITS):
    rows = [["Year", "R(age 1)", "Low", "High", "SSB", "Low", "High"]] + [
        [year, *(round(x) for x in (r, r / 2 - n, r * 2 + n, s, s / 2, s * 2))]
        for n, (year, r, s) in enumerate(zip(YEARS, recruits, SSB, strict=True))
    ]
    return html("<b>Table 1.</b> Estimated recruitment and SSB.", rows)


def html(title, rows):
    cells = ("".join(f"<td align=right>{cell}</td>\t" for cell in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>\n" for row in cells)
    return f"<table>\n<tr><td colspan={len(rows[0])}>{title}</td></tr>\n{body}</table>\n"


def sag_xml(code="sim.27.1"):
    years = "".join(
        f"<Fish_Data><Year>{year}</Year><Recruitment>{r:.0f}</Recruitment>"
        f"<Low_Recruitment>{r / 2:.0f}</Low_Recruitment><StockSize>{s:.1f}</StockSize>"
        "<Catches>NA</Catches></Fish_Data>\n"
        for year, r, s in zip(YEARS, RECRUITS, SSB, strict=True)
    )
    return (
        f"<?xml version='1.0'?>\n<Assessment xmlns:xsi='x'><StockCode>{code}</StockCode>\n"
        "<AssessmentYear>2009</AssessmentYear><RecruitmentAge>1</RecruitmentAge>\n"
        "<Comments>Catch & effort</Comments><!-- <Blim>1</Blim> --><Bpa>700</Bpa>\n"
        f"<RecruitmentUnits>NE3</RecruitmentUnits>\n{years}</Assessment>\n"
    )


def sag_template(kind="Spawning Stock Biomass"):
    return [
        ["FishStock", "AssessmentYear"],
        ["sim.27.1", 2010],
        ["Precautionary approach", "Blim", 500],
        ["", "MSY Btrigger", 700],
        ["", "Age", "Length"],
        ["Recruitment", 2],
        ["", "Kind:", "", "Recruitment", "Kind:", "", kind],
        ["", "Unit:", "", "thousands", "Unit:", "", "tonnes"],
        ["Year", *["CI_lower", "values", "CI_upper"] * 2],
        *(
            [year, r / 2, r, r * 2, "", s, ""]
            for year, r, s in zip(YEARS.tolist(), RECRUITS.tolist(), SSB.tolist(), strict=True)
        ),
    ]


def sms_table(names=("Sprat",)):
    rows = "".join(
        f"{year}{r:14.0f}{s:12.0f}{2 * s:12.0f}{s / 3:12.0f}\n"
        for year, r, s in zip(YEARS, RECRUITS, SSB, strict=True)
    )
    return "".join(
        f"{name}\n\nYear      Recruits         SSB         TSB       Yield\n"
        f"            (1000)    (tonnes)    (tonnes)    (tonnes)\n{rows}2010{777:26}\n\n"
        for name in names
    )


def sms_at_age(species=1):
    """Two seasons. The recruits, of age 0, arrive in the second."""
    lines = []
    for (row, age), start in np.ndenumerate(N[:-1]):
        f, weight, mature = F[row, age] / 2, WEIGHT[age], MATURITY[age]
        seasons = [start, start * np.exp(-f - M / 2)] if age else [0, start]
        lines += [
            f"{2000 + row} {season} {age} {M / 2} {f} {n} {weight} {weight} {mature} "
            f"{n * weight * mature}\n"
            for season, n in enumerate(seasons, 1)
        ]
    body = "".join(f"{number + 1} {line}" for number in range(species) for line in lines)
    return f"Species.n Year Quarter Age M F N west weca propmat SSB\n{body}"


def asar(filler=3):
    """Two areas, a forecast year, and a parameter that is also labelled recruitment."""

    def rows(module, label, estimate, year=YEARS, **more):
        given = {"label": label, "estimate": estimate, "year": year, "module_name": module}
        return pd.DataFrame({"era": "time", "area": "", "age": "", **given, **more})

    return pd.concat(
        [
            rows("PARAMETERS", "recruitment", 0.0),
            rows("PARAMETERS", "recruitment_deviations", 0.3, YEARS[2:]),
            rows("DERIVED_QUANTITIES", "spawning_biomass", SSB, uncertainty=SSB / 10),
            rows("DERIVED_QUANTITIES", "spawning_biomass", 5.0, [2010], era="fore"),
            rows("TIME_SERIES", "recruitment", RECRUITS * 0.25, area="1"),
            rows("TIME_SERIES", "recruitment", RECRUITS * 0.75, area="2"),
            rows("AGE_SELEX", "selectivity", 0.5, np.full(filler, 2000), age="1"),
        ]
    )


def taf(recruits=RECRUITS, separator=",", decimal="."):
    """Weights are in grams, and run a year past the numbers. M is given once."""

    def table(values):
        years = pd.RangeIndex(2000, 2000 + len(values), name="Year")
        frame = pd.DataFrame(values, years, ["1", "2", "3", "4+"])
        return frame.to_csv(sep=separator, decimal=decimal)

    summary = {"Year": YEARS, "Rec": recruits, "SSB": SSB, "Fbar": F[:, 1:3].mean(axis=1)}
    inputs = {"wstock": full(WEIGHT * 1000, 11), "wcatch": full(WEIGHT * 1000), "catage": CATCH}
    inputs |= {"maturity": full(MATURITY), "propf": full(SPAWNING), "propm": full(SPAWNING)}
    inputs |= {"landfrac": full([0.5, 1, 1, 1]), "survey_q1": N[:-1] / 100, "effort": F}
    return {
        "output/summary.csv": pd.DataFrame(summary).to_csv(
            index=False, sep=separator, decimal=decimal
        ),
        "output/natage.csv": table(N[:-1]),
        "output/fatage.csv": table(F),
        "report/natage.csv": table(N[:-1].round(-2)),
        "data/natmort.csv": "1,2,3,4+\n0.2,0.2,0.2,0.2\n".replace(",", separator).replace(
            ".", decimal
        ),
        **{f"data/{name}.csv": table(values) for name, values in inputs.items()},
    }


SAMPLES = {
    "bam": lambda: rds(bam()),
    "wham": lambda: rds(wham(peels=1)),
    "nft vpa": lambda: rds(nft_vpa()),
    "frasyr": lambda: rds(frasyr()),
    "frasyr csv": frasyr_csv,
    "flsr": lambda: rds(flsr()),
    "flsam": lambda: rds({"2009": flsam(), "2008": flsam(9)}),
    "sam retro": lambda: rds(R([sam(2018)], {"fit": sam()})),
    "html": sam_html,
    "sag xml": sag_xml,
    "sag template": lambda: "".join(f"{','.join(map(str, row))}\n" for row in sag_template()),
    "sms table": lambda: sms_table(("Cod", "Sprat")),
    "sms at age": sms_at_age,
    "asar": lambda: asar().to_csv(index=False),
}
