"""Which report the page shows, and the settings that it takes from other pages."""

import pytest
from plotly.io.json import to_json_plotly

from components.query import Query, spelled
from engine.projection.settings import ProjectionSettings
from engine.report.settings import ReportSettings
from pages.page import View
from pages.projection.request import ProjectionRequest
from pages.report import form as report_form
from pages.report import page
from server.build import build_app
from server.settings import Settings
from tests.age_structured import example
from tests.reports import QUICK
from tests.runs import computed
from tests.stocks import simulated_stock
from workspace import library
from workspace.runs import report, store

REQUEST = report.ReportRequest(settings=ReportSettings(**QUICK))


@pytest.fixture(autouse=True)
def client():
    return build_app(Settings.from_environment()).server.test_client()


def shown(**settings):
    content = page.content(View(Query(settings)))
    return f"{content.finding} {to_json_plotly(content.body)}"


def test_a_report_is_offered_only_while_the_stock_and_settings_are_the_same():
    (added,) = library.add([simulated_stock()])
    run = computed(report.submit(added.id, REQUEST))
    assert "Word document" in shown()
    assert "No report yet on these data and settings" in shown(years="7")
    stored = library.get(added.id)
    library.update(added.id, stored.revision, stored.stock.trimmed(1985, 2019), "Trimmed")
    assert "No report yet on these data and settings" in shown()
    assert "Word document" in shown(run=run.id)
    assert "The stock has changed" in shown(run=run.id)


@pytest.mark.parametrize(
    "query",
    [
        "view=profile&blim=5000&methods=mean,ar1",
        "by=catch&first=f:0.1&years=6&pool_years=5&start_cv=0.2",
        "by=f&f=0.31&multiplier=2&risk=0.1",
    ],
)
def test_the_projection_pages_settings_arrive_and_go_back(query):
    library.add([example()])
    view = View(Query.parse(query))
    request = report_form.asked_for(view)
    assert request.settings.part(ProjectionSettings) == ProjectionRequest(view).settings
    assert request.settings.compare == tuple(view.query.several("methods"))
    assert request.settings.methods == ("all",)
    back = {name: spelled(value) for name, value in report_form.projection_query(request).items()}
    assert ProjectionRequest(View(Query(back))).settings == ProjectionRequest(view).settings


def test_the_form_holds_what_arrived_and_stays_when_that_is_wrong():
    library.add([example()])
    form = page.controls(View(Query({"fbar_ages": "2-4", "years": "0"})))
    (ages,) = [each for each in form._traverse() if getattr(each, "value", None) == "2-4"]
    assert type(ages).__name__ == "TextInput"


def test_a_download_waits_for_the_run_and_then_never_changes(client):
    (added,) = library.add([simulated_stock()])
    run_id = report.submit(added.id, REQUEST)
    assert "has no result" in client.get(f"/report/{run_id}.xlsx").text
    computed(run_id)
    first = client.get(f"/report/{run_id}.xlsx")
    assert first.headers["Content-Disposition"].endswith("simulated-test-stock_tables.xlsx")
    assert report.document(store.get(run_id), "xlsx", pytest.fail) == first.data
    assert client.get(f"/runs/{run_id}/forecast.csv").text.startswith("stock,method,year")
    assert {client.get(f"/report/{run_id}.{each}").status_code for each in ("csv", "pdf")} == {404}
