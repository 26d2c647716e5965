"""What a server keeps to make worlds from: scenarios, and the glTF models of their scenery."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from throng._pieces import join_pieces, pieces_of
from throng._plans import ImportedPlan, Walls, plan_from, reading_of
from throng._records import Scenario, scenario_from, time_from
from throng._scene import Scene, point_from, scene_from
from throng._session import Session
from throng.v1 import library_pb2, plan_pb2
from throng.v1.request_pb2 import Request


class ScenarioText(NamedTuple):
    """A scenario of the library, with its text."""

    info: Scenario
    yaml: str


@dataclass(frozen=True)
class Asset:
    """A stored glTF model, which scenarios can name as scenery."""

    name: str
    hash: str  # SHA-256, in hexadecimal
    size: int  # in bytes
    modified: datetime


@dataclass(frozen=True, eq=False)
class Preview:
    """One moment of a scenario. Of more than 2,000 agents, it has an even sample."""

    scene: Scene
    time_s: float
    ids: NDArray[np.uint32] = field(repr=False)
    surfaces: NDArray[np.uint32] = field(repr=False)  # indices into `scene.surfaces`
    trails: NDArray[np.float64] = field(repr=False)  # N by 8 by 2; each ends where its agent is


class Library:
    """A server's scenarios and assets. A clash with somebody else's work raises an Error whose code
    is "conflict".
    """

    def __init__(self, session: Session) -> None:
        self._session = session

    def bundled(self) -> list[Scenario]:
        """The scenarios that are built into the server."""
        return [scenario_from(info) for info in _list(self._session).scenarios]

    def saved(self) -> list[Scenario]:
        """Those in its database."""
        return [scenario_from(info) for info in _list(self._session).saved]

    def get(self, name: str) -> ScenarioText:
        """Of a bundled or a saved one."""
        get = (library_pb2.GetScenario(saved=name) if _is_saved(self._session, name)
               else library_pb2.GetScenario(bundled=name))
        text = self._session.call(Request(get_scenario=get)).text
        return ScenarioText(scenario_from(text.info), text.yaml)

    def among(self, dataset: str) -> str:
        """The text of a new scenario in which to walk among a dataset's tracks."""
        get = library_pb2.GetScenario(among_dataset=dataset)
        return str(self._session.call(Request(get_scenario=get)).text.yaml)

    def save(self, name: str, yaml: str, *, revision: int | None = None,
             overwrite: bool = False) -> Scenario:
        """The text need not load. To replace one, give the revision that you read, or overwrite."""
        save = library_pb2.SaveScenario(name=name, yaml=yaml, revision=revision,
                                        overwrite=overwrite)
        return scenario_from(self._session.call(Request(save_scenario=save)).saved)

    def rename(self, name: str, new_name: str) -> Scenario:
        """Of a saved one. The new name must be free."""
        rename = library_pb2.RenameScenario(name=name, new_name=new_name)
        return scenario_from(self._session.call(Request(rename_scenario=rename)).saved)

    def delete(self, name: str, *, revision: int | None = None) -> None:
        """With a revision, only if that is still the present one."""
        delete = library_pb2.DeleteScenario(name=name, revision=revision)
        self._session.call(Request(delete_scenario=delete))

    def preview(self, scenario: str, overrides: Mapping[str, object] | None = None) -> Preview:
        """The scene and its crowd once it is under way. It starts no world."""
        request = library_pb2.PreviewScenario(
            scenario=source_of(self._session, scenario, overrides))
        it = self._session.call(Request(preview_scenario=request)).preview
        trails = np.array(it.trails_m, np.float64).reshape(-1, it.trail_points, 2)
        return Preview(scene_from(it.scene), it.time_s, np.array(it.agents.id, np.uint32),
                       np.array(it.agents.surface, np.uint32),
                       trails + point_from(it.scene.origin_m))

    def assets(self) -> list[Asset]:
        """All that have a name."""
        found = self._session.call(Request(list_assets=library_pb2.ListAssets())).assets
        return [_asset_from(info) for info in found.assets]

    def upload_asset(self, name: str, data: bytes, *, overwrite: bool = False) -> Asset:
        """Stores a GLB, or a glTF with its data embedded."""
        with self._session.uploading:
            for offset, piece in pieces_of(data):
                response = self._session.call(Request(upload_asset=library_pb2.UploadAsset(
                    name=name, bytes=len(data), offset=offset, overwrite=overwrite, data=piece)))
        return _asset_from(response.asset)

    def get_asset(self, asset: str) -> bytes:
        """By its name or its hash."""
        def read(asset: str, offset: int) -> library_pb2.AssetPiece:
            get = library_pb2.GetAsset(asset=asset, offset=offset)
            return self._session.call(Request(get_asset=get)).piece

        first = read(asset, 0)  # and then by the hash, since the name may pass to other bytes
        return join_pieces(first.data, first.info.bytes, lambda at: read(first.info.hash, at).data)

    def delete_asset(self, name: str) -> None:
        """Takes the name away."""
        self._session.call(Request(delete_asset=library_pb2.DeleteAsset(name=name)))

    def import_plan(self, data: bytes, name: str = "plan", *, unit: str = "",
                    layers: Sequence[str] | Mapping[str, str] = (), gap_m: float | None = None,
                    thickness_m: float | None = None, storey: str = "",
                    origin_deg: tuple[float, float] | None = None) -> ImportedPlan:
        """Makes a scenario of the bytes of a DXF, GeoJSON or WKT file, and stores nothing.

        `unit` stands in for the file's own. `layers` are the only ones to read, or roles for some,
        such as "walls", "obstacles" or "ignore". Lines that miss each other by less than `gap_m`
        are joined, and a wall that is one line gets `thickness_m`. For GeoJSON, `storey` chooses
        one of several, and `origin_deg` is the longitude and latitude that become (0, 0).
        """
        options = reading_of(unit, layers, gap_m, thickness_m, storey, origin_deg)
        with self._session.uploading:
            for offset, piece in pieces_of(data):
                response = self._session.call(Request(import_plan=plan_pb2.ImportPlan(
                    file_name=name, bytes=len(data), offset=offset, options=options, data=piece)))
        return plan_from(name, response.plan)

    def export_walls(self, scenario_or_run: str | int) -> Walls:
        """The building of a scenario, or of the recorded run with this number, as GLB."""
        export = (plan_pb2.ExportWalls(run=scenario_or_run) if isinstance(scenario_or_run, int)
                  else plan_pb2.ExportWalls(
                      scenario=source_of(self._session, scenario_or_run, None)))
        walls = self._session.call(Request(export_walls=export)).walls
        return Walls(walls.glb, (walls.origin_m.x, walls.origin_m.y))


def _list(session: Session) -> library_pb2.ScenarioList:
    return session.call(Request(list_scenarios=library_pb2.ListScenarios())).scenarios


def _is_saved(session: Session, name: str) -> bool:
    return any(info.name == name for info in _list(session).saved)


def source_of(session: Session, text: str,
              overrides: Mapping[str, object] | None) -> library_pb2.Scenario:
    """Tells a saved name, a bundled name and YAML apart."""
    settings = settings_of(overrides)
    if isinstance(text, str) and "\n" not in text and _is_saved(session, text):
        return library_pb2.Scenario(saved=text, set=settings)
    if is_bundled_name("scenario", text, "a bundled or saved name"):
        return library_pb2.Scenario(bundled=text, set=settings)
    return library_pb2.Scenario(yaml=text, set=settings)


def is_bundled_name(what: str, text: str, names: str) -> bool:
    """Otherwise it is YAML. A path is refused, since the server cannot read the script's files."""
    if not isinstance(text, str) or re.fullmatch(r"[^:\n]*\.ya?ml", text):
        raise ValueError(f"the {what} is {text!r}; need {names}, or the text of a file")
    return bool(re.fullmatch(r"[\w-]+", text))


def settings_of(overrides: Mapping[str, object] | None) -> list[str]:
    return [f"{key}={as_yaml(value)}" for key, value in (overrides or {}).items()]


def _asset_from(info: library_pb2.AssetInfo) -> Asset:
    return Asset(info.name, info.hash, info.bytes, time_from(info.modified))


def as_yaml(value: object) -> str:
    """JSON is YAML. Quoting keeps a string such as "a: b # c" a string."""
    return json.dumps(value, ensure_ascii=False, default=_as_builtin)


def _as_builtin(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    raise TypeError(f"an override cannot be of type {type(value).__name__}")
