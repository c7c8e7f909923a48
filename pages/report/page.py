"""The Report page: one button, and then the documents to take to the meeting."""

from functools import partial
from typing import Any

from components.blocks import empty_state, next_step, notice
from components.query import Query, href
from components.report import preview
from components.report.summary import recommendation
from engine.errors import InputError
from pages.page import Content, Page, View
from pages.report import form as report_form
from pages.runs import frame
from workspace.runs import report, store

_CONTENTS = (
    "The report tests every method on the stock's past, recommends one, and gives wording for the "
    "assessment report. The evidence follows: data, curves, regimes, leaderboard, forecast, and "
    "projection and risk where there are at-age data. It comes as Word, HTML and Excel."
)


def _run_of(view: View) -> store.Run | None:
    """The run in the URL, or else the latest on the stock as it is now and the URL's settings."""
    if run_id := view.query.text("run"):
        return store.get(run_id, report.KIND.name)
    asked = report_form.asked_for(view)
    for run in store.recent(report.KIND.name, view.stored.id):
        wanted = asked is None or report.request_of(run) == asked
        usable = run.active or run.state is store.State.DONE
        if wanted and usable and report.is_current(run, view.stored):
            return run
    return None


def controls(view: View) -> Any:
    try:
        run = _run_of(view)
        request = report.request_of(run) if run else report_form.asked_for(view)
    except InputError:
        # The content gives the reason, and the form must stay so that it can be put right.
        run = request = None
    form = report_form.form(view, request)
    return frame.design("Write a new report", form, run) if run else form


def content(view: View) -> Content:
    run, earlier = _run_of(view), frame.earlier(view, report.KIND.name)
    if run is None:
        before = store.recent(report.KIND.name, view.stored.id, limit=1)
        title = "No report yet" + (" on these data and settings" if before else "")
        question = "Which recruitment should the projection assume?"
        return Content(
            view.stored.stock.name, question, "", [empty_state(title, _CONTENTS), earlier]
        )
    if waiting := frame.unfinished(view, run, "report"):
        return waiting
    analysis, address = report.analysis_of(run), partial(_address, run)
    advice = recommendation(analysis)
    body = [
        notice("warning", "The stock has changed", _changes(view, run)),
        preview.downloads(analysis, address),
        *preview.findings(analysis),
        preview.reproduction(analysis, address),
    ]
    if "projection" in analysis.tables:
        onward = view.link(
            "/projection",
            view="export",
            of=analysis.choice.method,
            methods=analysis.choice.shown,
            **report_form.projection_query(report.request_of(run)),
        )
        body.append(next_step("Projecting in Stock Synthesis, FLR or AGEPRO?", "Export it", onward))
    return Content(run.title, advice.title, advice.text, [*body, earlier])


def _address(run: store.Run, extension: str) -> str:
    return href(f"/report/{run.id}.{extension}")


def _changes(view: View, run: store.Run) -> list[str]:
    if view.stock_id not in store.stock_names(run.id):
        return []
    try:
        current = report.is_current(run, view.stored)
    except InputError:
        return ["It is no longer in the library. The report keeps its own copy."]
    return (
        ["This report is on the data as they were. Write a new one for today's."]
        if not current
        else []
    )


@frame.on_submit("report-run", "report-subject")
def submit(form: Query, shown: dict[str, Any], subject: list[str]) -> None:
    stock_id, bootstrap = subject
    request = report_form.request_in(form, bootstrap)
    frame.open_run(report.submit(stock_id, request), shown)


PAGE = Page("/report", "Report", "For the meeting", content, controls)
