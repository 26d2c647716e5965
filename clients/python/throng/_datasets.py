"""Recordings of real people and vehicles, which a server keeps as datasets."""

import contextlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from throng._downloads import TrackFormat, download, format_of
from throng._names import word_of
from throng._pieces import PIECE_BYTES
from throng._records import time_from
from throng._scene import point_from
from throng._session import Session
from throng.v1 import dataset_pb2
from throng.v1.request_pb2 import Request

_NEED = dataset_pb2.DESCRIPTOR.enum_types_by_name["Need"]


@dataclass(frozen=True)
class Dataset:
    """A stored recording."""

    name: str
    hash: str  # SHA-256 of its tracks, in hexadecimal
    source: str  # the name of the file
    format: str
    options: str  # that it was read with, as on the command line
    rows: int
    tracks: int
    duration_s: float
    mean_speed_mps: float
    modified: datetime
    warnings: tuple[str, ...] = field(default=(), compare=False)  # empty in a list of datasets


@dataclass(frozen=True)
class TrackFile:
    """What `Datasets.examine` has found in a file."""

    format: str
    unit: str
    rows: int
    tracks: int
    fps: float | None
    duration_s: float
    mean_speed_mps: float
    columns: str  # of a table, as the option of that name would give them
    warnings: tuple[str, ...]
    needs: tuple[str, ...]  # the options that it lacks: unit, fps or columns


@dataclass(frozen=True, eq=False)
class Samples:
    """A row for each sample, track after track."""

    ids: NDArray[np.uint32] = field(repr=False)
    times_s: NDArray[np.float64] = field(repr=False)
    positions: NDArray[np.float64] = field(repr=False)  # N by 2, in metres
    groups: NDArray[np.uint32] = field(repr=False)  # indices into `group_names`
    levels: NDArray[np.uint32] = field(repr=False)  # indices into `level_names`, if there are any
    group_names: tuple[str, ...]
    level_names: tuple[str, ...]
    thinned: int  # each track has its ends and every n-th sample


class Datasets:
    """A server's recordings of real people. Each is named by its name or its hash."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def all(self) -> list[Dataset]:
        """Without their warnings, which `get` has."""
        found = self._session.call(Request(list_datasets=dataset_pb2.ListDatasets())).datasets
        return [_dataset_from(info) for info in found.datasets]

    def add(self, path: str | os.PathLike[str], *, name: str = "", overwrite: bool = False,
            format: str = "", columns: str = "", unit: str | float = "", fps: float = 0,
            homography: ArrayLike = ()) -> Dataset:
        """Uploads a file and stores it, by default under its name less the ending.

        The other options say what the file does not, as for `throng data import`: `columns` as
        "id,frame,x,y", a `unit` such as "cm" or in metres, and a `homography` of 3 by 3 from its
        positions to metres.
        """
        options = _options_of(format, columns, unit, fps, homography)
        save = dataset_pb2.SaveDataset(name=name, options=options, overwrite=overwrite)
        with self._uploaded(Path(path)):
            saved = self._session.call(Request(save_dataset=save)).dataset
        return self.get(saved.name)

    def examine(self, path: str | os.PathLike[str], *, format: str = "", columns: str = "",
                unit: str | float = "", fps: float = 0, homography: ArrayLike = ()) -> TrackFile:
        """What `add` would make of a file, as `throng data info` tells it. It stores nothing."""
        options = _options_of(format, columns, unit, fps, homography)
        read = Request(read_recording=dataset_pb2.ReadRecording(options=options))
        with self._uploaded(Path(path)):
            report = self._session.call(read).recording
        it = report.figures
        return TrackFile(it.format, it.unit, it.rows, it.tracks, it.fps or None, it.duration_s,
                         it.mean_speed_mps, report.columns, tuple(report.warnings),
                         tuple(word_of(_NEED, need) for need in report.needs))

    def get(self, name: str) -> Dataset:
        """With the warnings of its import."""
        report = self._report(name)
        return _dataset_from(report.dataset, tuple(report.warnings))

    def samples(self, name: str, *, from_s: float = 0, to_s: float = 0,
                max_samples: int = 0) -> Samples:
        """At most 500,000, in single precision. `from_s` and `to_s` count from its start."""
        report = self._report(name)
        figures = report.figures
        query = dataset_pb2.ReadTracks(dataset=report.dataset.hash, from_s=from_s, to_s=to_s,
                                       max_samples=max_samples)
        it = self._session.call(Request(read_tracks=query)).tracks
        counts = np.array(it.counts, np.int64)
        return Samples(
            np.repeat(np.array(it.ids, np.uint32), counts),
            np.array(it.times_s, np.float64) + figures.start_s,
            np.array([it.x_m, it.y_m], np.float64).T + point_from(figures.low_m),
            np.repeat(np.array(it.groups, np.uint32), counts),
            np.array(it.levels or [0] * len(it.times_s), np.uint32),
            tuple(group.name for group in figures.groups), tuple(figures.levels), it.thinned)

    def save_as(self, name: str, path: str | os.PathLike[str], *,
                format: TrackFormat | None = None, level: str = "") -> None:
        """Writes all of it to a file, by default in the format of the file's ending."""
        offer = dataset_pb2.OfferDataset(name=name, format=format or format_of(path), level=level)
        download(self._session, Request(offer_dataset=offer), path, f"the dataset {name}")

    def rename(self, name: str, new_name: str) -> Dataset:
        """Its hash stays the same."""
        rename = dataset_pb2.RenameDataset(name=name, new_name=new_name)
        return _dataset_from(self._session.call(Request(rename_dataset=rename)).dataset)

    def delete(self, name: str) -> None:
        """For good."""
        self._session.call(Request(delete_dataset=dataset_pb2.DeleteDataset(name=name)))

    def _report(self, name: str) -> dataset_pb2.RecordingReport:
        return self._session.call(Request(get_dataset=dataset_pb2.GetDataset(name=name))).recording

    @contextlib.contextmanager
    def _uploaded(self, path: Path) -> Iterator[None]:
        with self._session.uploading:
            self._upload(path)
            try:
                yield
            finally:
                self._session.call(Request(upload_recording=dataset_pb2.UploadRecording()))

    def _upload(self, path: Path) -> None:
        size = path.stat().st_size
        if size == 0:
            raise ValueError(f"{path}: the file is empty")
        with path.open("rb") as file:
            for offset in range(0, size, PIECE_BYTES):
                # The server refuses the most that the field holds, with its own limit.
                piece = dataset_pb2.UploadRecording(file_name=path.name, bytes=min(size, 2**32 - 1),
                                                    offset=offset, data=file.read(PIECE_BYTES))
                self._session.call(Request(upload_recording=piece))


def _options_of(format: str, columns: str, unit: str | float, fps: float,
                homography: ArrayLike) -> dataset_pb2.ReadOptions:
    return dataset_pb2.ReadOptions(format=format, columns=columns, unit=str(unit), fps=fps,
                                   homography=np.ravel(homography).tolist())


def _dataset_from(info: dataset_pb2.DatasetInfo, warnings: tuple[str, ...] = ()) -> Dataset:
    return Dataset(info.name, info.hash, info.source, info.format, info.options, info.rows,
                   info.tracks, info.duration_s, info.mean_speed_mps, time_from(info.modified),
                   warnings)
