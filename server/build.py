"""Put the Dash app together."""

import threading
from pathlib import Path

import dash
import diskcache
import multiprocess
from dash import _dash_renderer

from components.shell import shell
from pages import router
from server.routes import routes
from workspace import library
from workspace.home import folder
from workspace.readers.limits import MAX_FILE_BYTES, MAX_FILES
from workspace.warm_up import warm_up_quietly

ASSETS = Path(__file__).resolve().parent.parent / "assets"
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="LOGO">{%css%}</head>
<body>{%app_entry%}<div hidden>{%config%}{%scripts%}{%renderer%}</div></body>
</html>"""


def build_app() -> dash.Dash:
    """The app, with a library that holds the examples if it is new."""
    # Mantine needs React 19, and Dash loads 18 unless told.
    _dash_renderer._set_react_version("19.2.4")
    # A fork of a threaded server would inherit its locks and open databases.
    multiprocess.set_start_method("spawn", force=True)
    app = dash.Dash(
        __name__,
        title="Yearclass",
        update_title="",
        assets_folder=str(ASSETS),
        suppress_callback_exceptions=True,
        on_error=router.report_error,
        background_callback_manager=dash.DiskcacheManager(
            diskcache.Cache(folder("cache", "pages"))
        ),
    )
    app.index_string = _INDEX.replace("LOGO", app.get_asset_url("logo.svg"))
    app.layout = shell()
    # The extra is for the headers of each file in an upload.
    app.server.config["MAX_CONTENT_LENGTH"] = MAX_FILE_BYTES + MAX_FILES * 1024
    app.server.config["MAX_FORM_PARTS"] = MAX_FILES
    app.server.register_blueprint(routes, url_prefix=app.config.routes_pathname_prefix)
    library.add_examples_once()
    threading.Thread(target=warm_up_quietly, daemon=True).start()
    return app
