"""Files that a server writes, saved whole or not at all."""

import http.client
import os
import shutil
from pathlib import Path
from typing import Literal

from throng._errors import ConnectionLost, Error
from throng._session import Session
from throng.v1.request_pb2 import Request

TrackFormat = Literal["csv", "petrack", "jupedsim"]

_BY_ENDING: dict[str, TrackFormat] = {".txt": "petrack", ".sqlite": "jupedsim",
                                      ".sqlite3": "jupedsim"}


def format_of(path: str | os.PathLike[str]) -> TrackFormat:
    return _BY_ENDING.get(Path(path).suffix.lower(), "csv")


def download(session: Session, offer: Request, path: str | os.PathLike[str], what: str) -> None:
    link = session.call(offer).download
    partial = Path(f"{os.fspath(path)}.{os.getpid()}.part")
    try:
        with session.dialler.fetch(link.path) as reply, partial.open("wb") as file:
            if reply.status != 200:
                raise Error(reply.read().decode(errors="replace").strip())
            shutil.copyfileobj(reply, file)
        os.replace(partial, path)
    except (http.client.HTTPException, ConnectionError):
        raise ConnectionLost(f"the download of {what} was cut short") from None
    finally:
        partial.unlink(missing_ok=True)
