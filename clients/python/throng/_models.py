"""Trained models, as versions that never change, and the jobs that train them."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from throng._gauge import Source, sources_of
from throng._jobs import Job
from throng._library import as_yaml, source_of
from throng._names import listed
from throng._pieces import join_pieces, pieces_of
from throng._records import time_from
from throng._session import Session
from throng.v1 import model_pb2
from throng.v1.request_pb2 import Request


@dataclass(frozen=True)
class Model:
    """One version of a trained model."""

    model: str  # KIND:NAME@N, as a scenario names it
    kind: str
    name: str
    version: int  # 0 is built into the server
    hash: str  # SHA-256 of its weights, in hexadecimal
    size: int  # of its file, in bytes
    created: datetime | None
    verdict: str  # its trainer's sentence on how good it is
    poor: bool  # it is no better than no training
    runs: int  # the recorded runs that used it
    job: int | None  # that trained it here


@dataclass(frozen=True)
class TrainerSetting:
    """One of the `settings` that `Models.train` takes."""

    help: str
    default: str  # as it would be typed
    words: tuple[str, ...]  # to choose from; without any, it is a number or a text
    min: float
    max: float
    whole: bool
    text: bool


@dataclass(frozen=True)
class ModelKind:
    """What can be trained."""

    help: str
    takes_recordings: bool  # and not scenarios
    settings: dict[str, TrainerSetting] = field(hash=False)


@dataclass(frozen=True, eq=False)
class ModelSample:
    """What a `gan` model draws, in the coordinates of its recording."""

    model: str  # KIND:NAME@N
    tracks: list[NDArray[np.float64]]  # each has rows of t in seconds, and x and y in metres
    discarded: int  # on the way to those
    scenario: str  # YAML of an open floor, whose population "crowd" the model fills


class Training(Job):
    """`report().curve` is its learning curve so far."""

    def model(self) -> Model:
        """The version that it has made. Wait for it first."""
        report = self.report()
        if report.info.state != "done":
            raise RuntimeError(f"there is no model yet: {report.info}")
        return Models(self._session).get(report.summary["model"])


class Models:
    """A model is named as KIND:NAME for its latest version, or as KIND:NAME@N."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def all(self) -> list[Model]:
        """Every version of each."""
        return [_model_from(it) for it in self._list().models]

    def kinds(self) -> dict[str, ModelKind]:
        """Those that can be trained, by name."""
        return {kind.name: ModelKind(kind.help, kind.takes_recordings, {
            it.name: TrainerSetting(it.help, it.preset, tuple(it.words), it.min, it.max, it.whole,
                                    it.text)
            for it in kind.settings}) for kind in self._list().kinds}

    def get(self, model: str) -> Model:
        """One version, by default the latest."""
        return _model_from(self._report(model).info)

    def card(self, model: str) -> dict[str, Any]:
        """How it came about: its settings, seed, data, learning curve and command."""
        return dict(json.loads(self._report(model).card_json))

    def train(self, kind: str, scenarios: str | Iterable[str] = (), *, name: str,
              recordings: Source | Iterable[Source] = (),
              settings: Mapping[str, object] | None = None,
              overrides: Mapping[str, object] | None = None, seed: int | None = None,
              credit: str = "") -> Training:
        """Starts `throng train`. `overrides` change each scenario, and `settings` the trainer.

        A kind that learns from `recordings` takes runs' numbers and "dataset:NAME".
        """
        start = model_pb2.StartTraining(
            kind=kind, name=name, seed=seed, credit=credit, recordings=sources_of(recordings),
            scenarios=[source_of(self._session, it, overrides) for it in listed(scenarios)],
            settings=[f"{key}={value if isinstance(value, str) else as_yaml(value)}"
                      for key, value in (settings or {}).items()])
        return Training(self._session, self._session.call(Request(start_training=start)).job.id)

    def sample(self, model: str, count: int = 100, *, seed: int | None = None) -> ModelSample:
        """Up to 2,000 trajectories of a `gan` model, as `throng sample` gives them."""
        request = model_pb2.SampleModel(model=model, count=count, seed=seed)
        it = self._session.call(Request(sample_model=request)).model_sample
        places = np.split(np.column_stack([it.x_m, it.y_m]), np.cumsum(it.lengths)[:-1])
        tracks = [np.column_stack([start_s + it.interval_s * np.arange(len(xy)), xy])
                  for start_s, xy in zip(it.start_s, places)]
        return ModelSample(it.model, tracks, it.discarded, it.scenario)

    def export(self, model: str) -> bytes:
        """Its file."""
        def read(model: str, offset: int) -> model_pb2.ModelPiece:
            export = model_pb2.ExportModel(model=model, offset=offset)
            return self._session.call(Request(export_model=export)).model_piece

        first = read(model, 0)  # and then by its version, since a newer one may come
        return join_pieces(first.data, first.info.bytes, lambda at: read(first.info.model, at).data)

    def add(self, data: bytes, name: str = "") -> Model:
        """Imports such a file, by default under the name that it was trained under."""
        with self._session.uploading:
            for offset, piece in pieces_of(data):
                response = self._session.call(Request(import_model=model_pb2.ImportModel(
                    name=name, bytes=len(data), offset=offset, data=piece)))
        return _model_from(response.model)

    def delete(self, model: str) -> None:
        """It needs the version, and is refused while a run or a saved scenario uses that."""
        self._session.call(Request(delete_model=model_pb2.DeleteModel(model=model)))

    def _list(self) -> model_pb2.ModelList:
        return self._session.call(Request(list_models=model_pb2.ListModels())).models

    def _report(self, model: str) -> model_pb2.ModelReport:
        return self._session.call(Request(get_model=model_pb2.GetModel(model=model))).model_report


def _model_from(it: model_pb2.ModelInfo) -> Model:
    return Model(it.model, it.kind, it.name, it.version, it.hash, it.bytes,
                 time_from(it.created) if it.created else None, it.verdict, it.poor, it.runs,
                 it.job or None)
