// A recording has no scenario, so its scene is made up of what its file does have.

import { makeScene, type Point, type Scene, type TrackFigures } from "throng";
import { cornersOf } from "../editor/geometry.js";
import { ringsOf, scan } from "../editor/text/wkt.js";
import { ringThrough } from "../stage/rings.js";

const TICK_RATE_HZ = 25; // where samples follow no rule
const WALL_HEIGHT_M = 2.5;
const KERB_HEIGHT_M = 0.05;
const STOREY_M = 3;
const ORIGIN = { x: 0, y: 0 };

/** With the file's own floor or, without one, a margin round the tracks. */
export function sceneOf(name: string, figures: TrackFigures): Scene {
  const { walkableWkt: wkt, groups, levels, sampleIntervalS } = figures;
  const walls = ringsOf(scan(wkt, { from: 0, to: wkt.length }));
  const rings = walls.map(({ corners, isHole }) => ringThrough(corners, isHole));
  return makeScene({
    name,
    tickRateHz: sampleIntervalS > 0 ? 1 / sampleIntervalS : TICK_RATE_HZ,
    originM: figures.lowM,
    levels: (levels.length > 0 ? levels : ["ground"]).map((level, index) => ({
      name: level,
      walkable: { rings: rings.length > 0 ? rings : [ringThrough(frameOf(figures))] },
      elevationM: index * STOREY_M,
      wallHeightM: rings.length > 0 ? WALL_HEIGHT_M : KERB_HEIGHT_M,
    })),
    populations: [...groups.map((group) => ({ name: group.name })), { avatars: true }],
  });
}

function frameOf({ lowM = ORIGIN, highM = ORIGIN }: { lowM?: Point; highM?: Point }): Point[] {
  const marginM = Math.max(0.5, 0.03 * Math.max(highM.x - lowM.x, highM.y - lowM.y));
  const [left, right] = [lowM.x - marginM, highM.x + marginM];
  const [bottom, top] = [lowM.y - marginM, highM.y + marginM];
  return cornersOf({ left, bottom, right, top });
}
