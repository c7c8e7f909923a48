"""Tables as people type them: footnotes, errors, totals, logarithms, quantiles and languages."""

import numpy as np
import pytest

from engine.errors import InputError
from tests.workspace.readers.files import only, read, workbook
from workspace.readers import AmbiguousFile

ROWS = [[2000, 4200, 9100], [2001, 3900, 9400], [2002, 5100, 8800], [2003, 2700, 9900]]
HEAD = "year;rec;ssb"


def table(head=HEAD, line="{y};{r};{s}", last=None, below=""):
    lines = [line] * 3 + [last or line]
    body = (each.format(y=y, r=r, s=s) for each, (y, r, s) in zip(lines, ROWS, strict=True))
    return "\n".join([head, *body, below])


def values(stock):
    return np.column_stack([stock.years, stock.recruitment, stock.ssb]).tolist()


def first_errors(stock):
    return {key: series[0] for key, series in stock.uncertainty.items()}


MARKS = ["a", " b", "a,b", "p", " (prov.)", "(a)", "[1]", " 1)", " (2)", "**", "²", " prelim."]


@pytest.mark.parametrize("mark", MARKS)
@pytest.mark.parametrize("last", ["{y}@;{r};{s}", "{y};{r}@;{s}"])
def test_a_footnote_mark_is_ignored_and_named(last, mark):
    reading = read(table(last=last.replace("@", mark), below="a Provisional\n"))
    assert values(reading.stocks[0]) == ROWS
    assert any("footnote marks" in note for note in reading.notes)


@pytest.mark.parametrize("year", ["FY{y}", "FY {y}", "X{y}", "{y}.5", "{y},5", "{y}年", "{y}/7/1"])
def test_a_year_may_be_dressed(year):
    assert values(only(table(line=year + ";{r};{s}"))) == ROWS


def test_a_japanese_era_gives_its_year():
    assert only("年,加入量\n平成30年,5\n令和元年,6\n").years.tolist() == [2018, 2019]


@pytest.mark.parametrize("value", ["4k", "4.2M", "4 (thousands)", "<5", "40-50", "27O0"])
def test_a_mark_that_would_change_the_value_is_refused(value):
    with pytest.raises(InputError, match="not a number"):
        read(table(last="{y};" + value + ";{s}"))


def test_a_year_marked_as_a_forecast_is_not_fitted():
    assert only(table(last="{y} (forecast);{r};{s}")).assumed_years == (2003,)


def test_recruitment_in_brackets_is_provisional_and_not_negative():
    assert values(only(table(last="{y};({r});{s}"))) == ROWS


@pytest.mark.parametrize(
    ("heading", "error", "kept"),
    [
        ("rec", " (0.21)", {"recruitment_cv": 0.21}),
        ("rec", " (0,21)", {"recruitment_cv": 0.21}),
        ("rec", " (21%)", {"recruitment_cv": 0.21}),
        ("Recruits (CV)", "(0.21)", {"recruitment_cv": 0.21}),
        ("Recruits (CV %)", " (21)", {"recruitment_cv": 0.21}),
        ("Recruits (SE)", " (420)", {"recruitment_sd": 420}),
        ("Recruits ± SD", " ± 420", {"recruitment_sd": 420}),
        ("Recruits ± 2 SE", " ± 840", {}),
        ("rec", " +/- 420", {}),
        ("rec", " (420)", {}),
        ("R (95% CI)", " (2000–6000)", {"recruitment_low": 2000, "recruitment_high": 6000}),
        ("rec", " [2000, 6000]", {"recruitment_low": 2000, "recruitment_high": 6000}),
    ],
)
def test_an_error_in_the_cell_is_kept_only_if_its_kind_is_clear(heading, error, kept):
    stock = only(table(f"year;{heading};ssb", "{y};{r}" + error + ";{s}"))
    assert values(stock) == ROWS
    assert first_errors(stock) == pytest.approx(kept)


def test_errors_stay_with_their_values_between_spaces():
    assert values(only(table("year rec ssb", "{y} {r} ± 40 {s} (0.1)"))) == ROWS


@pytest.mark.parametrize(
    "label",
    ["", "NA", "2000-2003", "2000–03 mean", "GM 00-03", "Moyenne", "Promedio", "平均", "Keskiarvo"],
)
def test_a_summary_row_is_left_out_and_named(label):
    reading = read(table(below=f"{label};3975;9300\n"))
    assert values(reading.stocks[0]) == ROWS
    assert "line 6" in reading.notes[0]


def test_a_year_that_is_missing_among_the_others_is_an_error():
    with pytest.raises(InputError, match=r"the year is missing.*line 4"):
        read(table().replace("2002", ""))


@pytest.mark.parametrize(
    ("heading", "base"),
    [("log_rec", np.e), ("logR", np.e), ("ln(R)", np.e), ("Recruits (ln)", np.e), ("log10 R", 10)],
)
def test_logarithms_are_turned_back(heading, base):
    lines = (f"{y};{np.log(r) / np.log(base)};{np.log(s)}" for y, r, s in ROWS)
    stock = only("\n".join([f"year;{heading};lnSSB", *lines]))
    np.testing.assert_allclose(values(stock), ROWS)


def test_small_logarithms_of_no_stated_base_are_asked_about():
    content = "year,log(rec)\n2000,3\n2001,2\n"
    with pytest.raises(AmbiguousFile, match="--log-base"):
        read(content)
    assert only(content, log_base="10").recruitment == pytest.approx([1000, 100])


@pytest.mark.parametrize("heading", ["ln(R/S)", "log_rec_dev", "logR.dev", "log_rec_sd"])
def test_the_logarithm_of_something_else_is_not_recruitment(heading):
    with pytest.raises(AmbiguousFile, match="no column is headed recruitment"):
        read(f"year,{heading},ssb\n2000,0.3,5\n2001,0.2,6\n")


@pytest.mark.parametrize(
    "head",
    [
        "year;rec_q025;rec_q50;rec_q975;ssb",
        "year;R 2.5%;R 50%;R 97.5%;ssb",
        "year;rec_p2.5;rec_median;rec_p97.5;ssb",
        "year;rec.X2.5.;rec.X50.;rec.X97.5.;ssb",
        "year;Recruitment;;;SSB\n;2.5%;50%;97.5%;",
        ";Recruitment;;;SSB\nyear;2,5 %;Median;97,5 %;",
        "year;Recruitment;;;SSB\nAll areas\n;2.5%;50%;97.5%",
        "year;Recruitment;;;SSB\n;0.025;0.5;0.975;",
        "year;Recrutement inf.;Recrutement;Recrutement sup.;BSR",
    ],
)
def test_the_median_is_the_series_and_the_outer_quantiles_its_bounds(head):
    stock = only(table(head, "{y};2000;{r};6000;{s}"))
    assert values(stock) == ROWS
    assert first_errors(stock) == {"recruitment_low": 2000, "recruitment_high": 6000}


@pytest.mark.parametrize("low", ["rec_q05", "rec 5%", "rec lower 90% CI", "rec 5th percentile"])
def test_a_bound_of_90_percent_is_widened_to_one_of_95(low):
    stock = only(table(f"year;rec;{low};rec_q25", "{y};{r};2100;3000"))
    assert first_errors(stock) == pytest.approx(
        {"recruitment_low": 4200 / 2 ** (1.96 / 1.645)}, 1e-3
    )


@pytest.mark.parametrize("vintage", [("", ""), (";assessment_year", ";2004")])
def test_bounds_of_both_series_reach_the_stock(vintage):
    head = "stock;year;recruitment;ssb;recruitment_low;recruitment_high;ssb_low;ssb_high"
    stock = only(table(head + vintage[0], "Cod;{y};{r};{s};1;2;3;4" + vintage[1]))
    names = ("recruitment_low", "recruitment_high", "ssb_low", "ssb_high")
    assert first_errors(stock) == dict(zip(names, (1, 2, 3, 4), strict=True))


@pytest.mark.parametrize(
    ("head", "encoding", "age"),
    [
        ("Année;Recrues à l'âge 1 (milliers);Biomasse du stock reproducteur (t)", "cp1252", 1),
        ("Année / Year;Recrutement / Recruitment;Biomasse féconde / SSB", "utf-8", None),
        ("Año;Reclutas (edad 0, miles);Biomasa reproductora (toneladas)", "cp1252", 0),
        ("Jahr;Rekruten Alter 2 in Tausend;Laicherbestandsbiomasse", "cp1252", 2),
        ("År;Rekruttering (3 år);Gytebiomasse (tonn)", "cp1252", 3),
        ("漁期年;0歳魚加入尾数（百万尾）;親魚量（千トン）", "cp932", 0),
        ("年;1歳魚資源尾数;産卵親魚量", "euc_jp", 1),
        ("Year;Recruitement;Spawing biomass", "utf-8", None),
    ],
)
def test_headings_are_read_in_other_languages_and_misspelt(head, encoding, age):
    stock = only(table(head).encode(encoding))
    assert (values(stock), stock.recruitment_age) == (ROWS, age)


@pytest.mark.parametrize("slip", ["42", "5100000"])
def test_a_value_far_from_its_neighbours_is_pointed_out(slip):
    (note,) = read(table().replace("5100", slip)).notes
    assert "recruitment is far from its neighbours" in note
    assert f"{int(slip):,} in 2002" in note
    assert read(table()).notes == ()


@pytest.mark.parametrize("ending", ["", ","])
def test_an_unquoted_thousands_comma_is_found_under_a_spare_heading(ending):
    content = table("year,rec,ssb,note", "{y},{r},{s}" + ending).replace("5100", "5,100")
    with pytest.raises(InputError, match=r"5,100 without quotes.*line 4"):
        read(content)


def test_a_row_with_more_cells_than_headings_is_pointed_out():
    sheet = workbook({"A": [HEAD.split(";"), *ROWS[:3], [*ROWS[3], 7]]})
    for content in (sheet, table(last="{y};{r};{s};revised")):
        assert "line 5 has more cells" in read(content).notes[0]


def test_a_short_row_is_placed_under_the_values_above_it():
    content = (
        "Year  Recruits  SSB\n2000      50     700\n2001      60     800\n2002             900\n"
    )
    stock = only(content)
    assert (stock.usable.tolist(), stock.ssb[-1]) == ([True, True, False], 900)


def test_a_covariate_in_the_table_keeps_its_negatives():
    stock = only("year,rec,nao,amo\n2000,5,(0.5),1\n2001,6,0.2,2.5-\n2002,7,0.1,3\n2003,8,1,4\n")
    assert [each.values[:2].tolist() for each in stock.covariates] == [[-0.5, 0.2], [1, -2.5]]
