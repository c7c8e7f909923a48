"""Each page's time from a click in the sidebar to its first figure, in Chromium.

python -m benchmarks.pages FILE [--stock NAME]
"""

import argparse
import shutil
import statistics
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.site import finished, served
from engine.backtest.settings import BacktestSettings
from engine.forecasters.registry import DEFAULT_METHODS
from engine.hindcast.settings import HindcastSettings
from engine.regimes.settings import RegimeSettings
from engine.report.settings import ReportSettings
from workspace import library
from workspace.experiments.registry import experiment_named
from workspace.readers import ReadOptions, read_paths
from workspace.runs import backtest, compare, experiments, hindcast, report

LARGE_LIBRARY = 1500
WITH_RESULTS = ["Covariates", "Hindcast", "Projection", "Report", "Compare", "Experiments"]
# Resolves once the page is shown, with its first figure or the library's first row if it has one.
_CLICK = """(title) => new Promise((done) => {
  const began = performance.now();
  [...document.querySelectorAll("nav a")].find((link) => link.innerText === title).click();
  (function look() {
    const has = (selector) => document.querySelector(selector);
    const drawn = has("nav a[aria-current=page]").innerText === title
      && (!has(".dash-graph") || has(".js-plotly-plot .trace"))
      && (!has(".grid") || has(".ag-row"));
    drawn ? done((performance.now() - began) / 1000) : requestAnimationFrame(look);
  })();
})"""


def time_pages(page: Page, titles: list[str]) -> dict[str, float]:
    """The median of three visits, after one that loads the scripts."""
    times: dict[str, list[float]] = {title: [] for title in titles}
    for title in titles * 4:
        times[title].append(page.evaluate(_CLICK, title))
        page.wait_for_timeout(700)
    return {title: statistics.median(each[1:]) for title, each in times.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--stock")
    arguments = parser.parse_args()
    stock = read_paths([arguments.file], ReadOptions(stock=arguments.stock)).stocks[0]
    with served() as address, sync_playwright() as playwright:
        (added,) = library.add([stock])
        time.sleep(10)
        seconds = finished(backtest.submit([added.id], DEFAULT_METHODS, BacktestSettings()))
        print(f"A backtest of the default methods, uncached: {seconds:.1f} s")
        quiet = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.goto(f"{address}/runs?stock={added.id}")
        page.wait_for_selector("nav a")
        small = time_pages(page, page.locator("nav a").all_inner_texts())
        for title, seconds in small.items():
            print(f"{title}: {seconds:.2f} s, {seconds / small['Runs']:.1f} times the Runs page")

        # These pages need at-age data or finished runs, which the simulated examples can give.
        examples = [entry.id for entry in library.entries() if entry.simulated]
        finished(hindcast.submit(examples, DEFAULT_METHODS, HindcastSettings()))
        finished(compare.submit(examples, RegimeSettings()))
        detection = experiment_named("detection")
        finished(experiments.submit(detection, detection.quick))
        finished(report.submit(examples[-1], report.ReportRequest(settings=ReportSettings())))
        page.goto(f"{address}/runs?stock={examples[-1]}")
        page.wait_for_selector("nav a")
        for title, seconds in time_pages(page, WITH_RESULTS).items():
            print(f"{title} of an example: {seconds:.2f} s, {seconds / small['Runs']:.1f} times")

        page.goto(f"{address}/runs?stock={added.id}")
        page.wait_for_selector("nav a")
        library.add(stock.replace(name=f"Copy {number}") for number in range(LARGE_LIBRARY))
        for title, seconds in time_pages(page, ["Stock", "Stocks"]).items():
            ratio = seconds / small[title]
            print(f"{title} with {LARGE_LIBRARY} stocks: {seconds:.2f} s, {ratio:.1f} times")
        began = time.perf_counter()
        page.get_by_label("Search the library").fill("Copy 1234")
        page.get_by_role("link", name="Copy 1234").wait_for()
        print(f"A search of them: {time.perf_counter() - began:.2f} s")


if __name__ == "__main__":
    main()
