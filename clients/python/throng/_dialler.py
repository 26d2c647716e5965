"""Makes a session's connections: the first, those that take its place, and those of downloads."""

import contextlib
import http.client
import os
import ssl
import time
from collections.abc import Callable, Iterator
from urllib.parse import urljoin

from google.protobuf.message import DecodeError

from throng._errors import ConnectionLost, error_from
from throng._link import Dismissed, Link, parse_url
from throng._received import Received
from throng.v1.session_pb2 import ClientMessage, Hello, ServerMessage, Welcome

PROTOCOL_VERSION = 1

_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.05, 0.5


class Dialler:
    def __init__(self, url: str, hello: Hello, timeout_s: float, reconnect_s: float,
                 certificate: str | os.PathLike[str] | None) -> None:
        self._trust = _trust(url, certificate)
        self._uri = parse_url(url)
        self._hello = hello
        self.address = f"{self._uri.host}:{self._uri.port}"  # for errors: a URL may hold a secret
        self.timeout_s = timeout_s
        self.reconnect_s = reconnect_s

    def dial(self) -> tuple[Link, Welcome]:
        """The first connection, which is tried once."""
        try:
            return self._greet()
        except ssl.SSLCertVerificationError as fault:
            raise ConnectionLost(
                f"the certificate of {self.address} is not trusted ({fault.verify_message}); "
                "pass certificate= the file that the server offers as /throng.crt") from None
        except OSError as fault:
            raise ConnectionLost(f"cannot connect to {self.address}: {fault}") from None

    def redial(self, check_wanted: Callable[[], None]) -> tuple[Link, Welcome]:
        """Tries for `reconnect_s`, or until `check_wanted` raises."""
        deadline = time.monotonic() + self.reconnect_s
        pause_s = _FIRST_PAUSE_S
        while True:
            check_wanted()
            try:
                return self._greet()
            except OSError:
                if time.monotonic() + pause_s > deadline:
                    raise
            time.sleep(pause_s)
            pause_s = min(2 * pause_s, _LONGEST_PAUSE_S)

    @contextlib.contextmanager
    def fetch(self, path: str) -> Iterator[http.client.HTTPResponse]:
        """A GET from the same server. Like a request, it may take any time."""
        host, port = self._uri.host, self._uri.port
        connection = (http.client.HTTPSConnection(host, port, context=self._trust) if self._trust
                      else http.client.HTTPConnection(host, port))
        with contextlib.closing(connection):
            connection.request("GET", urljoin(self._uri.resource_name, path))
            yield connection.getresponse()

    def _greet(self) -> tuple[Link, Welcome]:
        link = Link(self._uri, self.timeout_s, self._trust)
        try:
            link.post(ClientMessage(hello=self._hello).SerializeToString())
            message = decode(link.receive()).message
            if message.HasField("error"):
                raise error_from(message.error)
            if not message.HasField("welcome"):
                raise Dismissed("it is not a throng server")
        except BaseException:
            link.release()
            raise
        self._hello.resume_token = message.welcome.resume_token
        if message.welcome.token:  # the code will not last
            self._hello.token, self._hello.code = message.welcome.token, ""
        return link, message.welcome


def decode(data: bytes) -> Received:
    try:
        return Received(ServerMessage.FromString(data), data)
    except DecodeError:
        raise Dismissed("it is not a throng server") from None


def _trust(url: str, certificate: str | os.PathLike[str] | None) -> ssl.SSLContext | None:
    if not url.lower().startswith(("https://", "wss://")):
        if certificate is not None:
            raise ValueError("a certificate needs a URL that starts with https:// or wss://")
        return None
    try:
        return ssl.create_default_context(cafile=certificate and os.path.expanduser(certificate))
    except OSError as fault:
        raise ValueError(f"cannot read {certificate} as a PEM certificate: {fault}") from None
