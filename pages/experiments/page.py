"""The Experiments page: choose a question, design a run, and come back to it at any time."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from dash import html

from components.blocks import aria, card, download_link, empty_state, note, notice
from components.query import href
from pages.experiments.contract import FinishedExperiment, Presentation
from pages.experiments.form import PATH, Start, form, start_of
from pages.experiments.registry import PRESENTATIONS
from pages.page import Content, Page, View
from pages.runs import frame
from workspace.experiments.contract import Tables
from workspace.runs import experiments, store, tables

_KIND = experiments.KIND.name


def _chosen(view: View) -> tuple[Presentation[Any], store.Run | None]:
    """The run in the URL, or else the experiment's latest, unless a new design is being made."""
    if run_id := view.query.text("run"):
        run = store.get(run_id, _KIND)
        return PRESENTATIONS[experiments.request_of(run).experiment], run
    key = view.query.choice("experiment", PRESENTATIONS, next(iter(PRESENTATIONS)))
    designing = view.query.text("preset") or view.query.flag("from_stock")
    return PRESENTATIONS[key], None if designing else experiments.latest(key)


def controls(view: View) -> Any:
    """The questions, and the form of the chosen one, filled in from the run on show."""
    presentation, run = _chosen(view)
    if run:
        request = experiments.request_of(run)
        start = Start(request.design, request.stock)
    else:
        start = start_of(view, presentation.experiment)
    questions = [
        html.A(
            [html.Small(key.capitalize()), each.experiment.question],
            href=view.link(PATH, experiment=key),
            **aria(current=str(each is presentation).lower()),
        )
        for key, each in PRESENTATIONS.items()
    ]
    refusals = [start.refusal] if start.refusal else []
    return [
        html.Div(questions, className="questions", role="group", **aria(label="Experiments")),
        notice("warning", "The design could not be set from this stock", refusals),
        frame.design("Design a new experiment", form(view, presentation, start), run),
    ]


@lru_cache(maxsize=4)
def _tables(run: store.Run) -> Tables:
    return {name: tables.stored(run, name) for name in tables.stored_names(run)}


def content(view: View) -> Content:
    presentation, run = _chosen(view)
    experiment, earlier = presentation.experiment, frame.earlier(view, _KIND)
    if run is None:
        explanation = (
            "The quick preset shows the pattern, and the full design gives figures to quote. "
            "You can leave the page while either runs."
        )
        body = [empty_state("Run the experiment to see the answer", explanation), earlier]
        return Content("Simulation experiments", experiment.question, experiment.about, body)
    if waiting := frame.unfinished(view, run, "experiment"):
        return waiting
    request = experiments.request_of(run)
    outcome = FinishedExperiment(request.design, _tables(run), run.title, request.stock)
    result = presentation.content(view, outcome)
    return replace(result, body=[*result.body, _record(run, experiment.about, outcome), earlier])


def _record(run: store.Run, about: str, outcome: FinishedExperiment[Any]) -> Any:
    links = [
        download_link(
            f"{name.replace('_', ' ').capitalize()} CSV", href(f"/runs/{run.id}/{name}.csv")
        )
        for name in sorted(outcome.tables, key="summary".__ne__)
    ]
    provenance = (
        f"All data here are simulated. Run {run.id}: seed {outcome.design.seed}, engine "
        f"{run.version}. {run.cached:,} of {run.total:,} parts came from the cache."
    )
    return card("About this run", html.P(about), note(provenance), actions=links)


PAGE = Page(PATH, "Experiments", "When the truth is known", content, controls)
