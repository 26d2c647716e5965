"""Measures of runs and datasets, and figures of them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from throng._names import listed
from throng._session import Session
from throng.v1 import measure_pb2
from throng.v1.request_pb2 import Request

Source = int | str  # a run's number, "run:3" or "dataset:NAME"
Where = str | ArrayLike  # points, or text as on the command line


@dataclass(frozen=True, eq=False)
class Measurement:
    """One measure of one source at one place. A statistic that it lacks is NaN."""

    measure: str
    source: str
    place: str
    statistics: dict[str, float]
    units: dict[str, str] = field(repr=False)
    differences: dict[str, float] = field(repr=False)  # from the first source; empty for that one
    distances: dict[str, float] = field(repr=False)  # likewise: ks, wasserstein and rms
    rows: dict[str, NDArray[np.float64]] = field(repr=False)  # columns by name, as "t_s"
    stride: int = field(repr=False)  # the rows are every n-th, and the last


class Measurements:
    """What was measured, in the order of measure, place and source."""

    def __init__(self, session: Session, request: measure_pb2.Measure) -> None:
        self._session = session
        self._request = request
        answer = session.call(Request(measure=request)).measurements
        self.sources = [source.title for source in answer.sources]
        self.notes = list(answer.notes)
        self._items = [_measurement_from(it, self.sources) for it in answer.measurements]

    def __iter__(self) -> Iterator[Measurement]:
        return iter(self._items)

    def __repr__(self) -> str:
        return f"Measurements({self._items!r})"

    def get(self, measure: str, place: str | None = None, source: int = 0) -> Measurement:
        """At that place, or else at the first. `source` is an index."""
        found = [it for it in self._items if it.measure == measure and place in (None, it.place)]
        if not found:
            taken = ", ".join(dict.fromkeys(f"{it.measure} at {it.place}" for it in self._items))
            raise KeyError(f"{measure} was not measured at {place or 'any place'}; have {taken}")
        return found[:len(self.sources)][source]

    def plot(self, *measures: str, format: Literal["png", "svg", "pdf"] = "png",
             width_mm: float = 0, height_mm: float = 0, type_pt: float = 0, dpi: float = 0,
             title: str = "") -> bytes:
        """A figure of any measures, with the same sources and options. It measures them anew."""
        render = measure_pb2.RenderMeasures(
            measure=self._request, format=format, width_mm=width_mm, height_mm=height_mm,
            type_pt=type_pt, dpi=dpi, title=title)
        if measures:
            render.measure.measures[:] = measures
        return self._render(render)

    def csv(self, of: Literal["statistics", "rows"] = "statistics") -> str:
        """The statistics, or the rows behind them, as the text of a file."""
        return self._render(measure_pb2.RenderMeasures(
            measure=self._request, format="csv" if of == "rows" else of)).decode()

    def _render(self, render: measure_pb2.RenderMeasures) -> bytes:
        return bytes(self._session.call(Request(render_measures=render)).measured_file.data)


class Gauge:
    """`server.measure(...)`."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def __call__(self, *sources: Source, measures: str | Sequence[str] = (),
                 area: Where | None = None, line: Where | None = None,
                 areas: Sequence[Where] = (), lines: Sequence[Where] = (),
                 populations: str | Sequence[str] = (), level: str = "", walls: str = "",
                 from_s: float | None = None, to_s: float | None = None, align: bool = False,
                 window_s: float = 0, interval_s: float = 0, cutoff_m: float = 0,
                 cell_m: float = 0, scale: Literal["walkway", "stairs", "queue"] = "walkway",
                 ) -> Measurements:
        """Measures runs, by their numbers, and "dataset:NAME", and compares each with the first.

        The keywords are the options of `throng measure`. An area or a line is points, or text as on
        the command line; two points of an area are opposite corners of a box. A number that is 0
        takes its default. The result's `notes` say what was thinned, assumed or left out.
        """
        return Measurements(self._session, query_of(
            sources=sources_of(sources), measures=measures, area=area, line=line, areas=areas,
            lines=lines, populations=populations, level=level, walls=walls, from_s=from_s,
            to_s=to_s, align=align, window_s=window_s, interval_s=interval_s, cutoff_m=cutoff_m,
            cell_m=cell_m, scale=scale))


def sources_of(sources: Source | Iterable[Source]) -> list[str]:
    if isinstance(sources, str) or not isinstance(sources, Iterable):
        sources = [sources]
    return [it if isinstance(it, str) else f"run:{it}" for it in sources]


def query_of(*, measures: str | Sequence[str] = (), area: Where | None = None,
             line: Where | None = None, areas: Sequence[Where] = (), lines: Sequence[Where] = (),
             populations: str | Sequence[str] = (), **plain: Any) -> measure_pb2.Measure:
    """From the keywords of `Gauge`."""
    if unknown := plain.keys() - measure_pb2.Measure.DESCRIPTOR.fields_by_name.keys():
        raise TypeError(f"there is no keyword {min(unknown)!r}")
    return measure_pb2.Measure(measures=listed(measures), populations=listed(populations),
                               areas=_texts(area, areas), lines=_texts(line, lines), **plain)


def _texts(one: Where | None, more: Sequence[Where]) -> list[str]:
    places = [*([] if one is None else [one]), *([more] if isinstance(more, str) else more)]
    return [it if isinstance(it, str)
            else ",".join(map(repr, np.asarray(it, np.float64).ravel().tolist())) for it in places]


def _measurement_from(it: measure_pb2.Measurement, sources: list[str]) -> Measurement:
    is_compared = it.source > 0
    return Measurement(
        it.measure, sources[it.source], it.place,
        statistics={one.name: one.value for one in it.statistics},
        units={one.name: one.unit for one in it.statistics},
        differences={one.name: one.difference for one in it.statistics if is_compared},
        distances={"ks": it.ks, "wasserstein": it.wasserstein, "rms": it.rms} if is_compared
        else {},
        rows={column.name: np.array(column.values, np.float64) for column in it.columns},
        stride=it.stride)
