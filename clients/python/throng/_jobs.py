"""Long work that a server queues, stores and resumes."""

import itertools
import json
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from throng._errors import JobStopped
from throng._library import settings_of
from throng._names import listed, word_of
from throng._pieces import join_pieces
from throng._records import time_from
from throng._session import Session
from throng._waiting import pauses
from throng.v1 import job_pb2, worker_pb2
from throng.v1.request_pb2 import Request

_STATE = job_pb2.DESCRIPTOR.enum_types_by_name["JobState"]


@dataclass(frozen=True)
class JobInfo:
    """How a job stands. As a string it is a line of progress."""

    id: int
    kind: str
    title: str
    state: str  # queued, running, done, failed, cancelled or interrupted
    done: int
    total: int | None
    unit: str  # what those two count
    elapsed_s: float
    left_s: float | None
    note: str  # what it is doing or waiting for, or why it failed
    cancelling: bool
    engine_version: int
    release: str
    created: datetime
    ended: datetime | None
    starts: int

    def __str__(self) -> str:
        parts = [f"job {self.id} is {self.state}"]
        parts += [f"{self.done} of {self.total} {self.unit}"] if self.total else []
        parts += [] if self.left_s is None else [f"{self.left_s:.0f} s left"]
        return ", ".join(parts) + (f": {self.note}" if self.note else "")


class JobFile(NamedTuple):
    """One of a job's inputs or results, whose bytes `Job.read` gives."""

    size: int  # in bytes
    hash: str  # SHA-256, in hexadecimal


class Series(NamedTuple):
    """One line of a job's curve."""

    x: NDArray[np.float64]  # in the job's unit
    y: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class JobReport:
    """All that is kept of a job. It has a summary and files once it is done."""

    info: JobInfo
    spec: Any = field(repr=False)  # what it was asked to do
    inputs: dict[str, JobFile] = field(repr=False)
    curve: dict[str, Series] = field(repr=False)
    summary: Any = field(repr=False)
    files: dict[str, JobFile] = field(repr=False)  # the main one first


@dataclass(frozen=True)
class Worker:
    """A `throng worker` that takes the server's tasks."""

    name: str  # HOST:PID
    release: str
    engine_version: int
    threads: int
    busy: int
    tasks_done: int
    refusal: str | None  # why it is turned away


@dataclass(frozen=True)
class Workers:
    """Who runs the server's jobs."""

    nats: str | None  # None if jobs run on the server's own threads
    trouble: str | None  # why NATS is out of reach
    workers: tuple[Worker, ...]


class Job:
    """It goes on whether or not this connection does."""

    def __init__(self, session: Session, id: int) -> None:
        self._session = session
        self.id = id

    def __repr__(self) -> str:
        return f"{type(self).__name__}(id={self.id})"

    def info(self) -> JobInfo:
        """How it stands now."""
        get = job_pb2.GetJob(job=self.id, brief=True, points_after=2**32 - 1)
        return info_from(self._session.call(Request(get_job=get)).job_report.job)

    def wait(self, *, timeout_s: float | None = None,
             progress: Callable[[JobInfo], object] | None = None) -> JobInfo:
        """Until it is done. It raises JobStopped if it ends otherwise, and TimeoutError.

        `progress`, such as `print`, is called at each look, which soon is twice a second.
        """
        for pause_s in itertools.chain([0], pauses(timeout_s)):
            time.sleep(pause_s)
            info = self.info()
            if progress:
                progress(info)
            if info.state == "done":
                return info
            if info.state not in ("queued", "running"):
                raise JobStopped(str(info), info.state)
        raise TimeoutError(str(info))

    def report(self) -> JobReport:
        """All that is kept of it so far."""
        it = self._session.call(Request(get_job=job_pb2.GetJob(job=self.id))).job_report
        curve = {one.name: Series(np.array(one.x, np.float64), np.array(one.y, np.float64))
                 for one in it.curve}
        return JobReport(info_from(it.job), json.loads(it.spec_json or "null"),
                         _files_from(it.inputs), curve, json.loads(it.summary_json or "null"),
                         _files_from(it.files))

    def read(self, name: str = "", *, input: bool = False) -> bytes:
        """One of its files, by default the main one, or one of its inputs."""
        def read(offset: int) -> job_pb2.JobPiece:
            ask = job_pb2.ReadJobFile(job=self.id, name=name, input=input, offset=offset)
            return self._session.call(Request(read_job_file=ask)).job_piece

        first = read(0)
        return join_pieces(first.data, first.file.bytes, lambda offset: read(offset).data)

    def cancel(self) -> JobInfo:
        """It keeps what it has done. One that is running takes a moment to stop."""
        return self._call_for_info(Request(cancel_job=job_pb2.CancelJob(job=self.id)))

    def resume(self) -> JobInfo:
        """Queues one that failed, was cancelled or was interrupted, to go on where it stopped."""
        return self._call_for_info(Request(resume_job=job_pb2.ResumeJob(job=self.id)))

    def delete(self) -> None:
        """With its files, for good."""
        self._session.call(Request(delete_job=job_pb2.DeleteJob(job=self.id)))

    def _call_for_info(self, request: Request) -> JobInfo:
        return info_from(self._session.call(request).job)


class Jobs:
    """A server's long work: validations, sweeps and trainings."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def all(self) -> list[JobInfo]:
        """The newest first."""
        found: list[JobInfo] = []
        while True:
            page = self._list(job_pb2.ListJobs(before=found[-1].id if found else 0))
            found += map(info_from, page.jobs)
            if not page.more:
                return found

    def get(self, id: int) -> Job:
        """A handle on one that was started earlier, by whomever."""
        job = Job(self._session, id)
        job.info()  # which raises if there is none
        return job

    def suites(self) -> dict[str, list[str]]:
        """The tests of each reproduction, and under "" those of the validation."""
        page = self._list(job_pb2.ListJobs(limit=1))
        return {it.reproduction: list(it.tests) for it in page.suites}

    def validate(self, tests: str | Iterable[str] = (), *, reproduction: str = "",
                 overrides: Mapping[str, object] | None = None, runs: int = 0,
                 seed: int | None = None, full: bool = False) -> Job:
        """Starts `throng validate`, or with a paper's name `throng reproduce`.

        Without `tests` it runs them all. A reproduction makes so many `runs` of each variant, and
        with `full` trains its bundled models again.
        """
        start = job_pb2.StartValidation(reproduction=reproduction, tests=listed(tests),
                                        settings=settings_of(overrides), runs=runs, seed=seed,
                                        full=full)
        return Job(self._session, self._session.call(Request(start_validation=start)).job.id)

    def workers(self) -> Workers:
        """Those of a server that has `--nats`."""
        found = self._session.call(Request(list_workers=worker_pb2.ListWorkers())).workers
        return Workers(found.nats or None, found.trouble or None, tuple(
            Worker(it.name, it.release, it.engine_version, it.threads, it.busy, it.tasks_done,
                   it.refusal or None) for it in found.workers))

    def _list(self, query: job_pb2.ListJobs) -> job_pb2.JobList:
        return self._session.call(Request(list_jobs=query)).jobs


def info_from(it: job_pb2.JobInfo) -> JobInfo:
    return JobInfo(it.id, it.kind, it.title, word_of(_STATE, it.state), it.done, it.total or None,
                   it.unit, it.elapsed_s, it.left_s if it.HasField("left_s") else None, it.note,
                   it.cancelling, it.engine_version, it.release, time_from(it.created),
                   time_from(it.ended) if it.ended else None, it.starts)


def _files_from(files: Iterable[job_pb2.JobFileInfo]) -> dict[str, JobFile]:
    return {it.name: JobFile(it.bytes, it.hash) for it in files}
