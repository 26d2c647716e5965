"""A scenario at many settings and seeds, as a job."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from throng._gauge import query_of
from throng._jobs import Job
from throng._library import as_yaml, source_of
from throng._names import listed
from throng._recording import Recording
from throng._session import Session
from throng.v1 import sweep_pb2
from throng.v1.request_pb2 import Request

Columns = dict[str, NDArray[Any]]  # as pandas.DataFrame takes them
Vary = Mapping[str, str | Mapping[str, object] | Iterable[object]]

_FIGURES_AT_ONCE = 8
_COUNTS = ("pending", "finished", "unfinished", "failed")
_ESTIMATES = ("n", "mean", "sd", "ci95_low", "ci95_high", "min", "max")


@dataclass(frozen=True)
class SweepPlan:
    """What a sweep would do."""

    settings: int
    runs: int
    figures: tuple[str, ...]  # the numbers that each run has
    warnings: tuple[str, ...]


class Sweep(Job):
    """Its results can be read at any time, as far as it has come."""

    def table(self) -> Columns:
        """A row for each run, with the columns of the CSV. A figure that a run lacks is NaN."""
        results = self._get(sweep_pb2.GetSweep())
        rows = list(results.rows)
        while len(rows) < results.runs:
            rows += self._get(sweep_pb2.GetSweep(first_row=len(rows) + 1)).rows
        values = np.array([row.values[:] for row in rows], np.float64).T
        return (_fields_of(rows, "row")
                | _settings_of(results, [row.setting - 1 for row in rows])
                | _fields_of(rows, "seed", "status", "end", "state_hash")
                | {figure.name: column for figure, column in zip(results.figures, values)}
                | _fields_of(rows, "error"))

    def summary(self, figures: str | Iterable[str] = (), *,
                include_unfinished: bool = False) -> Columns:
        """A row for each setting and figure, by default the main ones, with its 95 % interval."""
        names = listed(figures)
        results, *more = (self._get(sweep_pb2.GetSweep(
            max_rows=1, figures=names[at:at + _FIGURES_AT_ONCE],
            include_unfinished=include_unfinished))
            for at in range(0, len(names) or 1, _FIGURES_AT_ONCE))
        for part in more:
            results.summarised.extend(part.summarised)
            for setting, same in zip(results.settings, part.settings):
                setting.estimates.extend(same.estimates)
        settings = [i for i in range(len(results.settings)) for _ in results.summarised]
        estimates = [it for setting in results.settings for it in setting.estimates]
        return (_settings_of(results, settings)
                | _fields_of([results.settings[i] for i in settings], *_COUNTS)
                | {"figure": np.array(results.summarised[:] * len(results.settings))}
                | _fields_of(estimates, *_ESTIMATES))

    def plot(self, *figures: str, format: Literal["png", "svg", "pdf"] = "png",
             include_unfinished: bool = False, width_mm: float = 0, dpi: float = 0) -> bytes:
        """The bytes of a picture of some figures, by default the main ones, over the settings."""
        return self._render(sweep_pb2.RenderSweep(format=format, figures=figures, width_mm=width_mm,
                                                  dpi=dpi, include_unfinished=include_unfinished))

    def csv(self, of: Literal["runs", "summary"] = "runs", *,
            include_unfinished: bool = False) -> str:
        """`table` or `summary`, as the text of a file."""
        return self._render(sweep_pb2.RenderSweep(format="csv" if of == "runs" else of,
                                                  include_unfinished=include_unfinished)).decode()

    def record(self, row: int) -> Recording:
        """Makes the run of that row again, and this time records it. Rows count from 1."""
        record = sweep_pb2.RecordSweepRow(job=self.id, row=row)
        made = self._session.call(Request(record_sweep_row=record)).sweep_run
        return Recording(self._session, made.run)

    def _get(self, get: sweep_pb2.GetSweep) -> sweep_pb2.SweepResults:
        get.job = self.id
        return self._session.call(Request(get_sweep=get)).sweep_results

    def _render(self, render: sweep_pb2.RenderSweep) -> bytes:
        render.job = self.id
        return bytes(self._session.call(Request(render_sweep=render)).measured_file.data)


class Sweeps:
    """Runs of a scenario at many settings and seeds, as jobs."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def start(self, scenario: str, vary: Vary | None = None, *,
              overrides: Mapping[str, object] | None = None, seeds: int = 10,
              first_seed: int | None = None, sample: int = 0,
              sampling: Literal["lhs", "uniform"] = "lhs", sample_seed: int = 0,
              **measuring: Any) -> Sweep:
        """Checks every setting, and queues the job.

        `vary` gives each key of `overrides` its values: a list, a mapping from labels to values, or
        text as on the command line, such as "1.0:1.6" for a range to sample. Further keywords are
        those of `Server.measure`, and say what to measure in each run.
        """
        start = self._describe(scenario, vary, overrides=overrides, seeds=seeds,
                               first_seed=first_seed, sample=sample, sampling=sampling,
                               sample_seed=sample_seed, **measuring)
        return Sweep(self._session, self._session.call(Request(start_sweep=start)).job.id)

    def check(self, scenario: str, vary: Vary | None = None, **options: Any) -> SweepPlan:
        """Raises what `start` would, and starts nothing."""
        start = self._describe(scenario, vary, **options)
        start.check_only = True
        plan = self._session.call(Request(start_sweep=start)).sweep_plan
        return SweepPlan(plan.settings, plan.runs, tuple(it.name for it in plan.figures),
                         tuple(plan.warnings))

    def get(self, id: int) -> Sweep:
        """By the id of its job."""
        sweep = Sweep(self._session, id)
        sweep._get(sweep_pb2.GetSweep(max_rows=1))  # which raises if that is no sweep
        return sweep

    def _describe(self, scenario: str, vary: Vary | None, *,
                  overrides: Mapping[str, object] | None = None, seeds: int = 10,
                  first_seed: int | None = None, sample: int = 0, sampling: str = "lhs",
                  sample_seed: int = 0, **measuring: Any) -> sweep_pb2.StartSweep:
        if seeds < 1:
            raise ValueError(f"seeds is {seeds!r}; need 1 or more")
        return sweep_pb2.StartSweep(
            scenario=source_of(self._session, scenario, overrides),
            vary=[f"{key}={_values_as_text(key, values)}" for key, values in (vary or {}).items()],
            seeds=seeds, first_seed=first_seed, sample=sample, sample_seed=sample_seed,
            sampling="" if sampling == "lhs" else sampling,
            measure=query_of(**measuring) if measuring else None)


def _values_as_text(key: str, values: str | Mapping[str, object] | Iterable[object]) -> str:
    if isinstance(values, str):
        return values
    if isinstance(values, Mapping):
        return ",".join(f"{json.dumps(str(label), ensure_ascii=False)}={as_yaml(value)}"
                        for label, value in values.items())
    if not isinstance(values, Iterable):
        raise ValueError(f"the values of {key} are {values!r}; need a list of them")
    return ",".join(map(as_yaml, values))


def _fields_of(messages: Sequence[Any], *names: str) -> Columns:
    return {name: np.array([getattr(it, name) for it in messages]) for name in names}


def _settings_of(results: sweep_pb2.SweepResults, indices: list[int]) -> Columns:
    """The number of each row's setting, a column for each key, and any trained models."""
    labels = zip(*(setting.values for setting in results.settings))
    columns: Columns = {"setting": np.arange(len(results.settings)) + 1}
    columns |= zip(results.keys, map(_as_numbers_if_all_are, labels))
    if any(setting.models for setting in results.settings):
        columns |= _fields_of(results.settings, "models")
    return {name: column[indices] for name, column in columns.items()}


def _as_numbers_if_all_are(labels: Sequence[str]) -> NDArray[Any]:
    for kind in (int, float):
        try:
            return np.array([kind(label) for label in labels])
        except ValueError:
            continue
    return np.array(labels)
