import http.client
import socket
from contextlib import closing
from unittest import mock

import pytest
import viser
import websockets.asyncio.server
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from robot_dancer.errors import RobotDancerError
from robot_dancer.files import read_body
from robot_dancer.viewer.access import PageAccess
from robot_dancer.viewer.page import Viewer


@pytest.fixture(scope="module")
def viewer():
    with closing(Viewer(read_body(), 18_080)) as viewer:
        yield viewer


def statuses(viewer, host="127.0.0.1:{port}", origin="http://{host}", path="/{token}/"):
    """Ask for the page and for its websocket. Only the headers ever name another host."""
    port, token = int(viewer.origin.split(":")[-1]), viewer.url.split("/")[-2]
    host, path = host.format(port=port), path.format(token=token, most=token[:-1])
    origin = origin and origin.format(host=host, port=port)
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as client:
        client.request("GET", path, headers={"Host": host} | ({"Origin": origin} if origin else {}))
        page = client.getresponse().status
    with socket.create_connection(("127.0.0.1", port)) as line:
        try:
            protocols = [f"viser-v{viser.__version__}"]
            with connect(
                f"ws://{host}{path}", sock=line, origin=origin, subprotocols=protocols
            ) as ws:
                assert ws.recv()
                return page, ws.response.status_code
        except InvalidStatus as refusal:
            return page, refusal.response.status_code


@pytest.mark.parametrize(
    "asked",
    [{}, {"host": "localhost:9000"}, {"origin": None}, {"path": "/{token}/scene/?darkMode"}],
)
def test_the_printed_address_lets_its_owner_in(viewer, asked):
    assert statuses(viewer, **asked) == (200, 101)


@pytest.mark.parametrize(
    "asked",
    [
        {"origin": "https://site.example"},
        {"origin": "http://127.0.0.1:1"},
        {"origin": "null"},
        {"host": "site.example:{port}"},
        {"host": "127.0.0.1.site.example:{port}"},
        {"path": "/"},
        {"path": "/index.html"},
        {"path": "/channel"},
        {"path": "/{token}/channel", "origin": "https://site.example"},
        {"path": "/{most}/"},
        {"path": "/{token}0/"},
    ],
    ids=str,
)
def test_another_origin_host_or_token_is_refused(viewer, asked):
    assert statuses(viewer, **asked) == (403, 403)


def test_each_run_has_its_own_token():
    assert PageAccess().token != PageAccess().token


def test_a_server_that_escapes_the_checks_is_an_error():
    # The real viser, as a release that imported `serve` by name would be: our wrapper misses it.
    serve, real = websockets.asyncio.server.serve, viser.ViserServer

    def unwrapped(*arguments, **options):
        with mock.patch("websockets.asyncio.server.serve", serve):
            return real(*arguments, **options)

    with mock.patch("viser.ViserServer", unwrapped), pytest.raises(RobotDancerError, match="viser"):
        Viewer(read_body(), 18_080)
