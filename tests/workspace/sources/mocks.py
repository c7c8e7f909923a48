"""Local stand-ins for the public services, with simulated stocks, and a guard against the real."""

import hashlib
import json
import socket
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, quote, urlsplit

from tests.workspace.readers import files
from tests.workspace.readers.r_files import rda
from workspace.sources import SOURCES

RAM_RECORD = "/ram/api/records/14043031/versions/latest"
NOAA_FILE = "/noaa/data/stock_assessment_data.rda"
# Key, stock, year, status, purpose and component.
ASSESSMENTS = (
    (1, "cod.27.sim", 2020, "Published", "Advice", None),
    (2, "cod.27.sim", 2021, "Published  ", " Advice", None),
    (3, "cod.27.sim", 2022, "Published", "Advice", None),
    (4, "cod.27.sim", 2022, "Published", "Advice", None),
    (5, "cod.27.sim", 2022, "Published", "Bench", None),
    (6, "cod.27.sim", 2023, "Not Published", "Advice", None),
    (7, "had.27.sim", 2022, "Published", "Advice", "North"),
    (8, "had.27.sim", 2022, "Published", "Advice", "South"),
    (9, "ray.27.sim", 2019, "Published", "Advice", None),
)
SPECIES = {"cod": "Gadus morhua", "had": "Melanogrammus aeglefinus", "ray": "Raja clavata"}
ram_archive = cache(files.ram_archive)


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    # After this many bytes the reply stops, and with `stall` the connection stays open.
    cut: int | None = None
    stall: bool = False


class Services:
    """All three services on one loopback port. `asked` lists the requests that came."""

    def __init__(self, address):
        self.address, self.asked, self.closing = address, [], threading.Event()
        self.environment = {each.variable: f"{address}/{key}" for key, each in SOURCES.items()}
        self.reset()

    def reset(self):
        self._faults, self.asked[:] = {}, []
        self.replies = {NOAA_FILE: rda(stock_assessment_data=files.stock_smart_table())}
        self.release("4.66")

    def release(self, version, checksum=None, origin=None):
        """Publish a version of RAM Legacy as the latest."""
        archive, name = ram_archive(version=version), f"RAMLDB v{version}.zip"
        path = f"/api/records/1/files/{quote(name)}/content"
        entry = {
            "key": name,
            "checksum": checksum or f"md5:{hashlib.md5(archive).hexdigest()}",
            "links": {"self": (origin or f"{self.address}/ram") + path},
        }
        others = [{"key": "RAMLDB (model fits included).zip"}, {"key": "Read me.pdf"}]
        record = {"metadata": {"version": f"v{version}"}, "files": [*others, entry]}
        self.replies |= {RAM_RECORD: json.dumps(record).encode(), f"/ram{path}": archive}

    def fail(self, part, *replies, times=1):
        """Give these replies, in turn, to the next requests whose address holds `part`."""
        self._faults[part] = list(replies) * times

    def count(self, part):
        return sum(part in path for path in self.asked)

    def reply(self, path):
        self.asked.append(path)
        for part, waiting in self._faults.items():
            if part in path and waiting:
                return waiting.pop(0)
        url = urlsplit(path)
        query = {key: int(values[0]) for key, values in parse_qs(url.query).items()}
        if url.path == "/ices/StockList":
            return Reply(json.dumps(_stock_list(query["year"])).encode())
        if url.path == "/ices/StockDownload":
            key, stock, year, _, _, component = ASSESSMENTS[query["assessmentKey"] - 1]
            changes = {"Recruitment": None} if stock.startswith("ray") else {}
            rows = files.sag_rows(stock, year, key, AssessmentComponent=component, **changes)
            return Reply(json.dumps(rows).encode())
        return Reply(self.replies[url.path]) if url.path in self.replies else Reply(status=404)


def _stock_list(wanted):
    return [
        {
            "AssessmentKey": key,
            "StockKeyLabel": stock,
            "StockDescription": f"Simulated {stock[:3]} in the North Sea",
            "SpeciesName": SPECIES[stock[:3]],
            "Status": status,
            "Purpose": purpose,
        }
        for key, stock, year, status, purpose, _ in ASSESSMENTS
        if year == wanted
    ]


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        services = self.server.services
        reply = services.reply(self.path)
        try:
            self.send_response(reply.status)
            for name, value in {"Content-Length": len(reply.body), **reply.headers}.items():
                if value is not None:
                    self.send_header(name, value)
            self.end_headers()
            self.wfile.write(reply.body[: reply.cut])
        except ConnectionError:
            return
        if reply.stall:
            services.closing.wait(120)

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.services = Services(f"http://127.0.0.1:{server.server_port}")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server.services
        finally:
            server.services.closing.set()
            server.shutdown()


@contextmanager
def closed_port():
    """Variables that point every source at a loopback port that is ours and takes no calls."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{held.getsockname()[1]}"
        yield {"no_proxy": "*", **{source.variable: address for source in SOURCES.values()}}
