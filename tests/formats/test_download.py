"""`download`, against a mirror on the loopback interface."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from tests.support import write


@pytest.fixture
def mirror(shared):
    faults, asked, over = {}, [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            name = self.path.lstrip("/")
            asked.append(name)
            data, fault = (shared / "data/dimacs" / name).read_bytes(), faults.get(name)
            if fault == "missing":
                return self.send_error(404)
            data = data.replace(b"e 1 2\n", b"e 1 3\n") if fault == "changed" else data
            self.send_response(200)
            self.send_header("Content-Length", str(len(data)))
            self.end_headers()
            self.wfile.write(data[:500] if fault in ("cut", "stall") else data)
            return over.wait(20) if fault == "stall" else None

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", faults, asked
        over.set()
        server.shutdown()


@pytest.mark.parametrize(
    ("fault", "message"),
    [("missing", "404"), ("stall", "timed out"), ("cut", "cut off"), ("changed", "hash")],
)
def test_a_failed_file_leaves_nothing_and_the_same_command_fetches_it(cli, mirror, fault, message):
    address, faults, asked = mirror
    command = "download", "dimacs", "--to", "graphs", "--mirror", address, "--timeout", 2
    faults["myciel5.col"] = fault
    outcome = cli(*command)
    assert (outcome.status, len(list(Path("graphs").iterdir()))) == (2, 21)
    assert "myciel5.col" in outcome.err.splitlines()[-1]
    assert message in outcome.err
    faults.clear()
    asked.clear()
    assert (cli(*command).status, asked) == (0, ["myciel5.col"])


def test_a_users_file_is_never_replaced(cli, mirror):
    own = write("graphs/myciel5.col", "mine")
    outcome = cli("download", "dimacs", "--to", "graphs", "--mirror", mirror[0])
    assert (outcome.status, own.read_text(), mirror[2]) == (2, "mine", [])
