import pandas as pd
import pytest

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_design_is_refused_mended_run_and_found_again(visit):
    page = visit.page
    visit.open("/experiments")
    page.get_by_role("link", name="What does ignoring autocorrelation cost?").click()
    expect(page.locator("h1")).to_have_text("What does ignoring autocorrelation cost?")
    replicates, rhos = (
        page.get_by_role("textbox", name=name) for name in ("Replicates", "True autocorrelation")
    )
    page.get_by_role("link", name="Full design").click()
    expect(replicates).to_have_value("100")

    replicates.fill("1")
    rhos.fill("0, 1.5")
    run = page.get_by_role("button", name="Run experiment")
    run.click()
    expect(page.get_by_text("should be less than or equal to 0.95")).to_be_visible()

    rhos.fill("0.75")
    run.click()
    expect(page.locator("h1")).to_contain_text("At ρ = 0.75, a 50% forecast interval")
    visit.settle()
    summary = pd.read_csv(visit.download(page.get_by_role("link", name="Summary CSV")))
    assert summary["replicates"].tolist() == [1] * 5
    expect(page.locator("h1")).to_contain_text(f"{summary['coverage50'][1]:.0%} of the time")

    page.get_by_role("group", name="Figure").get_by_text("Shorter series").click()
    expect(visit.card("from shorter series")).to_contain_text("From year 56")
    visit.open("/experiments?experiment=autocorrelation")
    expect(page.locator("h1")).to_contain_text("At ρ = 0.75")
