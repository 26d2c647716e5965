// The actions that are at hand where a participant stands.
import {
  type Area,
  type Crowd,
  DoorState,
  type Point,
  type Scene,
  type VehicleKind,
  vehicleAt,
  wayToVehicle,
} from "throng";
import { distance } from "../stage/bounds.js";
import { doorAt } from "../stage/doors.js";
import { contains } from "../stage/rings.js";
import { kindOf } from "../state/vehicle_words.js";
import type { Play } from "./play.js";

export interface Deed {
  id: "door" | "alarm" | "clear" | "report" | "ride";
  label: string;
  /** Why it cannot be done. `run` then only says so. */
  refusal?: string;
  run(): void;
}

// The server's body is a little behind the one on display, and must be within reach too.
const SLACK_M = 0.1;

const HAILING_M = 5;

function vehicleNear(scene: Scene, crowd: Crowd, placeM: Point) {
  const wayM = { x: 0, y: 0 };
  let best: { id: number; kind: VehicleKind; awayM: number } | undefined;
  for (let row = 0; row < crowd.count; row++) {
    const vehicle = vehicleAt(scene, crowd, row);
    if (!vehicle) continue;
    wayToVehicle(crowd, row, vehicle, placeM, wayM);
    const awayM = Math.hypot(wayM.x, wayM.y);
    if (awayM < (best?.awayM ?? HAILING_M)) best = { id: crowd.id[row], kind: vehicle.kind, awayM };
  }
  return best;
}

export function deedsAt(play: Play): Deed[] {
  const { avatar, body, watch, notes } = play;
  if (!avatar || !body || !watch || !play.isLive) return [];
  const { scene, building } = watch;
  const { drill } = scene;
  const placeM = body.positionM;
  const level = building.levelAt(body.surface, placeM.x, placeM.y);
  const reachM = scene.reachM - SLACK_M;
  const deeds: Deed[] = [];
  const offer = (id: Deed["id"], label: string, act: () => Promise<void>, done?: string) =>
    deeds.push({
      id,
      label,
      run: () => play.attempt(act().then(() => done && notes.notify(done))),
    });
  const isIn = (area: Area) => area.level === level && contains(area.shape?.rings ?? [], placeM);

  if (avatar.riding) {
    offer("ride", "Get off", () => avatar.alight());
    return deeds;
  }

  if (
    !avatar.reported &&
    scene.areas.some((it) => it.name && it.name === drill?.assembly && isIn(it))
  )
    offer("report", "Report that you are out", () => avatar.report(), "You are counted as safe");

  const callPoints = drill?.callPoints ?? [];
  const isAtCallPoint = callPoints.some(
    ({ atM, level: itsLevel }) => itsLevel === level && atM && distance(atM, placeM) <= reachM,
  );
  const offerAlarm = () =>
    offer("alarm", "Raise the alarm", () => avatar.raiseAlarm(), "You have raised the alarm");
  if (!watch.alarm && isAtCallPoint) offerAlarm();

  const door = doorAt(scene, { level, placeM }, reachM);
  const name = scene.doors[door]?.name;
  if (watch.doors[door] === DoorState.CLOSED) {
    const refusal = "This door is locked. Find another way";
    deeds.push({
      id: "door",
      label: "The door is locked",
      refusal,
      run: () => notes.notify(refusal),
    });
  } else if (watch.doors[door] === DoorState.SHUT) {
    offer("door", "Open the door", () => avatar.openDoor(name));
  } else if (watch.doors[door] === DoorState.OPEN) {
    offer("door", "Close the door", () => avatar.closeDoor(name));
  }

  const room = scene.areas.find((it) => drill?.rooms.includes(it.name) && isIn(it))?.name;
  if (room && !watch.muster.cleared.includes(room))
    offer("clear", `Declare ${room} clear`, () => avatar.clearRoom(), `You declared ${room} clear`);

  const near = scene.streets?.riding && level === 0 && vehicleNear(scene, watch.crowd, placeM);
  if (near) offer("ride", `Ride the ${kindOf(near)}`, () => avatar.ride(near.id));

  // With no call points it can be raised anywhere, so it must not be the first that comes to hand.
  const isHeeded = drill || scene.populations.some(({ heedsAlarm }) => heedsAlarm);
  if (!watch.alarm && callPoints.length === 0 && isHeeded) offerAlarm();
  return deeds;
}
