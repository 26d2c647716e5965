"""A server's database as a whole."""

import os
from dataclasses import dataclass

from throng._downloads import download
from throng._names import word_of
from throng._session import Session
from throng.v1 import database_pb2
from throng.v1.request_pb2 import Request

_TROUBLE = database_pb2.DESCRIPTOR.enum_types_by_name["StorageTrouble"]


@dataclass(frozen=True)
class StorageTrouble:
    """What is wrong with a server's database. Its worlds go on meanwhile."""

    kind: str  # low_space, slow, locked or failing
    losing: bool  # the runs of realtime worlds are getting gaps
    message: str


@dataclass(frozen=True)
class DatabaseInfo:
    """The size of a server's database."""

    bytes: int
    frame_bytes: int  # of those
    spare_bytes: int  # of those, what pruning gives back in any case
    free_bytes: int  # on its disk
    runs: int
    runs_with_gaps: int


@dataclass(frozen=True)
class Pruned:
    """What `Database.prune` has deleted, or would."""

    runs: tuple[int, ...]
    frame_bytes: int  # that they had
    spared_runs: int  # that passed, but have people, or frames that cannot be made again
    freed_bytes: int


class Database:
    """For admins, apart from `trouble`."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def trouble(self) -> StorageTrouble | None:
        """What the server has last said to be wrong with it. It tells instructors too."""
        state = self._session.storage
        if not state.trouble:
            return None
        return StorageTrouble(word_of(_TROUBLE, state.trouble), state.losing, state.message)

    def info(self) -> DatabaseInfo:
        """Its size, the room on its disk, and the number of its runs."""
        it = self._session.call(Request(get_database=database_pb2.GetDatabase())).database
        return DatabaseInfo(it.bytes, it.frame_bytes, it.spare_bytes, it.free_bytes, it.runs,
                            it.runs_with_gaps)

    def check(self, *, verify: bool = False) -> list[str]:
        """Its faults, of which a sound one has none. With `verify` every run is replayed too."""
        request = Request(check_database=database_pb2.CheckDatabase(verify=verify))
        return list(self._session.call(request).database_verdict.faults)

    def backup(self, path: str | os.PathLike[str]) -> None:
        """Saves a copy of it on this machine, while its worlds go on."""
        offer = Request(offer_backup=database_pb2.OfferBackup())
        download(self._session, offer, path, "the backup")

    def prune(self, *, older_than_days: float | None = None, keep: int | None = None,
              name: str = "", frames_only: bool = False, with_people: bool = False,
              dry_run: bool = False) -> Pruned:
        """Deletes the runs that pass every part, or only their frames, which can be made again.

        `keep` spares so many of the newest with `name` in theirs. With neither that nor an age, it
        deletes none. Runs in which somebody had an avatar go only `with_people`. A `dry_run` only
        tells what would go.
        """
        prune = database_pb2.PruneDatabase(older_than_days=older_than_days, keep=keep, name=name,
                                           frames_only=frames_only, with_people=with_people,
                                           dry_run=dry_run)
        it = self._session.call(Request(prune_database=prune)).pruned
        return Pruned(tuple(it.runs), it.frame_bytes, it.spared_runs, it.freed_bytes)
