"""Files that cross the connection in pieces."""

from collections.abc import Callable, Iterator

from throng._errors import Error

PIECE_BYTES = 512 * 1024


def pieces_of(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each with its offset. An empty file has one, so that the server can say why it is no good."""
    for offset in range(0, len(data) or 1, PIECE_BYTES):
        yield offset, bytes(data[offset:offset + PIECE_BYTES])


def join_pieces(first: bytes, size: int, read_at: Callable[[int], bytes]) -> bytes:
    """A file of `size` bytes, from its first piece and those at later offsets."""
    data = bytearray(first)
    while len(data) < size:
        if not (piece := read_at(len(data))):
            raise Error(f"the file ends after {len(data)} of its {size} bytes")
        data += piece
    return bytes(data)
