// What is under the pointer, and what a click there does.
import {
  type Crowd,
  type Directions,
  DoorState,
  type Scene,
  vehicleAt,
  wayToVehicle,
} from "throng";
import type { Spot } from "../state/sight.js";
import { describeSign, signAt } from "./directions.js";
import { describeDoorState, doorAt, middleOf } from "./doors.js";
import { describeRun, isSeenFrom, landingOf, runAt } from "./flights.js";
import { contains } from "./rings.js";
import type { Show } from "./show.js";
import type { Hit } from "./view.js";

export interface Target {
  hint: string;
  /** A click does something else than walk to the spot. */
  special?: boolean;
  /** The door that it toggles, the person that it picks, or where it walks to. */
  door?: number;
  person?: number;
  destination?: Spot;
  /** While the user is to point somewhere: what that would say, and its place. */
  pointing?: { directions: Directions; spot: Spot };
}

const REACH_PX = 7;

export function targetAt(show: Show, crowd: Crowd, hit: Hit): Target {
  const { spot } = hit;
  const reachM = REACH_PX / hit.pxPerM;
  if (show.point) return pointingAt(show.scene, hit, 2 * reachM);
  const door = hit.door ?? doorAt(show.scene, spot, reachM);
  // People crowd into doorways, which must still take a click.
  const person =
    door >= 0 && show.toggleDoor ? 0 : (hit.person ?? personAt(show, crowd, spot, reachM));
  if (!person || person === show.player?.id) return fittingAt(show, spot, door, reachM);
  const name = show.nameOf?.(person) || `Agent ${person}`;
  return {
    hint: `${name}. Click to ${show.pickVerb ?? (show.player ? "talk" : "select")}.`,
    special: true,
    person,
  };
}

function fittingAt(show: Show, spot: Spot, door: number, reachM: number): Target {
  const { scene, player } = show;
  const destination = player && spot;
  if (door >= 0) {
    const state = show.doors[door];
    const hint = `${scene.doors[door].name}: ${describeDoorState(scene.doors[door], state)}`;
    if (!show.toggleDoor) return { hint, destination };
    const action = state === DoorState.CLOSED ? "unlock" : "lock";
    return { hint: `${hint}. Click to ${action} it.`, special: true, door };
  }
  const sign = signAt(scene, spot, 1.5 * reachM);
  if (sign) return { hint: describeSign(sign), destination };
  const run = runAt(scene, spot);
  if (!run) return { hint: "", destination };
  const hint = `${run.flight.name}: ${describeRun(scene, run)[0]}`;
  if (!player || run.arrives) return { hint, destination };
  return { hint: `${hint}. Click to go.`, special: true, destination: landingOf(scene, run) };
}

export function pointingAt(scene: Scene, hit: Hit, reachM: number): Target {
  const { spot } = hit;
  const { level, placeM } = spot;
  const target = (hint: string, directions: Directions, atM = placeM): Target => {
    return { hint, special: true, pointing: { directions, spot: { level, placeM: atM } } };
  };
  const door = scene.doors[hit.door ?? doorAt(scene, spot, reachM)];
  if (door) return target(`Through ${door.name}`, { door: door.name }, middleOf(door));
  const run = runAt(scene, spot);
  if (run) return target(`By ${run.flight.name}`, { flight: run.flight.name }, run.nearM);
  const { name, walkable } = scene.levels[level];
  if (!contains(walkable?.rings ?? [], placeM)) return { hint: "Nobody can go there" };
  return target("", { nearTarget: { ...placeM, surface: name } });
}

/** The id of the nearest person or vehicle that a click at a spot would hit, or 0. */
function personAt(
  { scene, building, player }: Show,
  crowd: Crowd,
  spot: Spot,
  reachM: number,
): number {
  const { count, id, xM, yM, radiusM, surface } = crowd;
  const { x, y } = spot.placeM;
  const wayM = { x: 0, y: 0 };
  let [nearest, nearestM2] = [0, Infinity];
  for (let row = 0; row < count; row++) {
    const vehicle = scene.streets && vehicleAt(scene, crowd, row);
    if (vehicle && player) continue; // there is no talking to one
    if (vehicle) wayToVehicle(crowd, row, vehicle, spot.placeM, wayM);
    const awayM2 = vehicle ? wayM.x ** 2 + wayM.y ** 2 : (xM[row] - x) ** 2 + (yM[row] - y) ** 2;
    const withinM = vehicle ? reachM : Math.max(2 * radiusM[row], reachM);
    if (awayM2 >= nearestM2 || awayM2 > withinM ** 2) continue;
    if (id[row] === player?.id || !isSeenFrom(building, spot.level, surface[row])) continue;
    [nearest, nearestM2] = [id[row], awayM2];
  }
  return nearest;
}

/** Who is next nearest to a spot after `last`, on its level. After the furthest comes the nearest. */
export function nextPerson({ building }: Show, crowd: Crowd, spot: Spot, last: number): number {
  const { count, id, xM, yM, surface } = crowd;
  const awayM2 = (row: number) => (xM[row] - spot.placeM.x) ** 2 + (yM[row] - spot.placeM.y) ** 2;
  const isBefore = (a: number, b: number) => (awayM2(a) - awayM2(b) || a - b) < 0;
  const lastRow = crowd.indexOf(last);
  let [nearest, next] = [-1, -1];
  for (let row = 0; row < count; row++) {
    if (!isSeenFrom(building, spot.level, surface[row])) continue;
    if (nearest < 0 || isBefore(row, nearest)) nearest = row;
    if (lastRow >= 0 && isBefore(lastRow, row) && (next < 0 || isBefore(row, next))) next = row;
  }
  return id[next < 0 ? nearest : next] ?? 0;
}
