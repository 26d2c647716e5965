"""Floor plans in, and buildings out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from throng._errors import Error
from throng._names import listed
from throng.v1 import plan_pb2


class LeftOut(NamedTuple):
    """So many things of one kind, on one layer, that the import did not use."""

    layer: str
    kind: str  # as the format calls it
    number: int
    why: str


@dataclass(frozen=True)
class ImportedPlan:
    """What `Library.import_plan` has made of a file."""

    format: str
    unit: str
    area_m2: float
    roles: dict[str, str]  # by layer; empty where the name does not tell
    left_out: list[LeftOut]
    warnings: list[str]
    yaml: str = field(repr=False)  # a scenario that runs as it is
    walkable: str = field(repr=False)  # WKT, with the obstacles cut out


class Walls(NamedTuple):
    """A building as a glTF model."""

    glb: bytes
    origin: tuple[float, float]  # the place on the plan that is the model's origin


def reading_of(unit: str, layers: Sequence[str] | Mapping[str, str], gap_m: float | None,
               thickness_m: float | None, storey: str,
               origin_deg: tuple[float, float] | None) -> plan_pb2.PlanReading:
    reading = plan_pb2.PlanReading(unit=unit, gap_m=gap_m, thickness_m=thickness_m, storey=storey)
    for layer in listed(layers):
        reading.layers.add(layer=layer, role=layers[layer] if isinstance(layers, Mapping) else "")
    if origin_deg:
        reading.origin_deg.x, reading.origin_deg.y = origin_deg
    return reading


def plan_from(name: str, report: plan_pb2.PlanReport) -> ImportedPlan:
    if report.HasField("error"):
        where = f"{name}:{report.error.line}" if report.error.line else name
        raise Error(f"{where}: {report.error.message}", "invalid", report.error.line or None)
    return ImportedPlan(
        report.format, report.unit, report.area_m2,
        {layer.name: layer.role for layer in report.layers if layer.figures},
        [LeftOut(layer.name, it.kind, it.count, it.why)
         for layer in report.layers for it in layer.left_out],
        [warning.message for warning in report.warnings], report.yaml, report.walkable_wkt)
