"""Put the Dash app together."""

import sys
from pathlib import Path

import dash
import multiprocess
import psutil
from dash import _dash_renderer

from components.shell import shell
from engine.errors import InputError
from pages import router
from server import access, guards
from server.advice_routes import advice_routes
from server.media_types import state_media_types
from server.projection_routes import projection_routes
from server.report_routes import report_routes
from server.routes import routes
from server.settings import Settings
from server.upkeep import start_upkeep
from workspace import home, library
from workspace.cache import open_store
from workspace.logs import log_to_standard_error
from workspace.readers.limits import MAX_FILE_BYTES, MAX_FILES
from workspace.runs.queue import long_places

ASSETS = Path(__file__).resolve().parent.parent / "assets"
BLUEPRINTS = (routes, projection_routes, advice_routes, report_routes)
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="LOGO">{%css%}</head>
<body>{%app_entry%}<div hidden>{%config%}{%scripts%}{%renderer%}</div></body>
</html>"""


def app_or_exit() -> dash.Dash:
    """`start_app` for gunicorn, with a mistake in the set-up as one line."""
    try:
        return start_app()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        # On this code gunicorn stops, where on others it would start the worker again for ever.
        sys.exit(4)


def start_app() -> dash.Dash:
    """The app for a server that is about to listen, or for gunicorn, which already does."""
    settings = Settings.from_environment()
    sockets = psutil.Process().net_connections("tcp")
    listening = [each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN]
    access.require_protection(settings, listening)
    long_places()
    log_to_standard_error()
    home.make_private()
    app = build_app(settings)
    library.add_examples_once()
    start_upkeep()
    return app


def build_app(settings: Settings) -> dash.Dash:
    """The pages and routes behind their guards. Nothing is started."""
    # Mantine needs React 19, and Dash loads 18 unless told.
    _dash_renderer._set_react_version("19.2.4")
    # A fork of a threaded server would inherit its locks and open databases.
    multiprocess.set_start_method("spawn", force=True)
    app = dash.Dash(
        __name__,
        title="Yearclass",
        update_title="",
        assets_folder=str(ASSETS),
        url_base_pathname=settings.prefix,
        suppress_callback_exceptions=True,
        on_error=router.report_error,
        # Not under cache/, which may be deleted while a page is following a run.
        background_callback_manager=dash.DiskcacheManager(open_store("progress")),
    )
    app.index_string = _INDEX.replace("LOGO", app.get_asset_url("logo.svg"))
    app.layout = shell()
    # The extra is for the headers of each file in an upload.
    app.server.config["MAX_CONTENT_LENGTH"] = MAX_FILE_BYTES + MAX_FILES * 1024
    app.server.config["MAX_FORM_PARTS"] = MAX_FILES
    for blueprint in BLUEPRINTS:
        app.server.register_blueprint(blueprint, url_prefix=settings.prefix)
    state_media_types(app.server, settings.prefix)
    guards.guard(app.server, settings, app.csp_hashes)
    access.protect(app.server, settings)
    return app
