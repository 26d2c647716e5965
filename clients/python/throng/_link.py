"""One WebSocket connection, on the sans-I/O layer of websockets, so it needs no event loop."""

import contextlib
import selectors
import socket
import ssl
import threading
import time
from collections import deque

import websockets.client
from websockets.exceptions import InvalidURI
from websockets.frames import Frame, Opcode
from websockets.uri import WebSocketURI, parse_uri

# websockets 11 renamed the class.
_Protocol = getattr(websockets.client, "ClientProtocol", None) or websockets.client.ClientConnection
_WOULD_BLOCK = (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError)


class Dismissed(ConnectionError):
    """The server ended the connection on purpose, so another try would fare no better."""


def parse_url(url: str) -> WebSocketURI:
    """Takes the http:// address that the daemon prints as well as the ws:// one."""
    try:
        return parse_uri("ws" + url[4:] if url.startswith(("http://", "https://")) else url)
    except (InvalidURI, ValueError):
        raise ValueError(f"the URL is {url!r}; need one like ws://127.0.0.1:8420") from None


class Stopping(ConnectionError):
    """The server has said that it stops. Another may take its place, and its sessions."""


class Link:
    """One thread at a time receives, and any may send. A fault shows as an OSError to the first."""

    def __init__(self, uri: WebSocketURI, timeout_s: float, trust: ssl.SSLContext | None) -> None:
        self._socket = socket.create_connection((uri.host, uri.port), timeout_s)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if trust:
            self._socket = trust.wrap_socket(self._socket, server_hostname=uri.host)
        self._socket.setblocking(False)
        self._selector = selectors.DefaultSelector()
        self._key = self._selector.register(self._socket, selectors.EVENT_READ)
        self._timeout_s = timeout_s
        self._buffer = memoryview(bytearray(1 << 20))
        self._fragments: list[bytes] = []
        self._messages: deque[bytes] = deque()

        self._lock = threading.Lock()  # for the socket and all below; never held while waiting
        self._protocol = _Protocol(uri, max_size=None)  # a state grows with its world
        self._outbox = bytearray()
        self._broken = False
        try:
            self._protocol.send_request(self._protocol.connect())
            self._write()
            while self._protocol.state.name == "CONNECTING":
                self.wait()
                self._read()
        except BaseException:
            self.release()
            raise

    def post(self, message: bytes) -> None:
        """Sends as much as the socket takes at once, and queues the rest."""
        with self._lock:
            if self._is_open():
                self._protocol.send_binary(message)
                self._write()

    def flush(self) -> None:
        """Waits for the queue to empty, which is what bounds it."""
        while self._outbox and not self._broken:
            time.sleep(0.001)
            with self._lock:
                self._write()

    def receive(self) -> bytes:
        while not self._messages:
            self.wait()
            self._read()
        return self._messages.popleft()

    def wait(self) -> None:
        """Until there is something to take. A quiet server is pinged half-way to the timeout."""
        if self._messages:
            return
        if closing := self._protocol.close_rcvd:
            fault = Stopping if closing.code == 1001 else Dismissed
            raise fault(f"the server closed the connection: {closing}")
        events = selectors.EVENT_READ | (selectors.EVENT_WRITE if self._outbox else 0)
        if events != self._key.events:
            self._key = self._selector.modify(self._socket, events)
        if self._selector.select(self._timeout_s / 2):
            return
        with self._lock:
            if self._is_open():
                self._protocol.send_ping(b"")
                self._write()
        if not self._selector.select(self._timeout_s / 2):
            raise TimeoutError(f"no answer for {self._timeout_s:g} s")

    def take(self) -> list[bytes]:
        """After `wait`: the messages that are complete, which may be none."""
        if not self._messages:
            self._read()
        messages = list(self._messages)
        self._messages.clear()
        return messages

    def say_goodbye(self) -> None:
        with self._lock:
            if self._is_open():
                self._protocol.send_close(1000)
                self._write()

    def interrupt(self) -> None:
        """Makes the receiver fail, from any thread."""
        with self._lock, contextlib.suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def release(self) -> None:
        with self._lock:
            self._broken = True
            self._selector.close()
            self._socket.close()

    def _is_open(self) -> bool:
        return self._protocol.state.name == "OPEN" and not self._broken

    def _write(self) -> None:
        self._outbox += b"".join(self._protocol.data_to_send())
        try:
            while self._outbox:
                del self._outbox[:self._socket.send(self._outbox)]
        except _WOULD_BLOCK:
            pass
        except OSError:
            self._outbox.clear()
            self._broken = True  # the receiver reports it, after all that the server had to say

    def _read(self) -> None:
        with self._lock:
            try:
                size = self._socket.recv_into(self._buffer)
            except _WOULD_BLOCK:
                self._write()
                return
            if size == 0:
                raise ConnectionError("the connection was cut")
            if self._protocol.close_sent:  # websockets 10 would log a ping that it cannot answer
                return
            self._parse(bytes(self._buffer[:size]))
            self._write()  # pongs

    def _parse(self, data: bytes) -> None:
        try:
            self._protocol.receive_data(data)
        except ValueError as fault:  # websockets 10 lets an answer that is no HTTP escape
            raise Dismissed(f"it does not speak WebSocket: {fault}") from None
        if fault_found := self._protocol.handshake_exc or self._protocol.parser_exc:
            raise Dismissed(str(fault_found))
        for event in self._protocol.events_received():
            if isinstance(event, Frame) and event.opcode in (Opcode.BINARY, Opcode.CONT):
                self._fragments.append(event.data)
                if event.fin:
                    self._messages.append(b"".join(self._fragments))
                    self._fragments.clear()
