// The person who is picked: their route, their goal and those whom they are with.

import { vehicleAt } from "throng";
import { isSeenFrom } from "../flights.js";
import type { Lens } from "../lens.js";
import type { Picked, Picture } from "../picture.js";
import type { Show } from "../show.js";
import type { Waypoint } from "../talk_picture.js";
import { drawRing } from "./marks.js";
import { type Context, strokeLine, traceCircle, traceRings } from "./pen.js";

const END_PX = 4;

export class Selection {
  readonly #show: Show;
  readonly #level: number;

  constructor(show: Show, level: number) {
    this.#show = show;
    this.#level = level;
  }

  draw(context: Context, lens: Lens, picture: Picture): void {
    const { picked, crowd, palette } = picture;
    if (!picked) return;
    const vehicle = vehicleAt(this.#show.scene, crowd, picked.row);
    const ringM = vehicle ? 0.6 * vehicle.lengthM : 1.6 * crowd.radiusM[picked.row];
    const ringPx = Math.max(8, ringM * lens.pxPerM + 2);
    context.save();
    context.fillStyle = context.strokeStyle = palette.spot;
    context.lineCap = context.lineJoin = "round";
    this.#drawGoal(context, lens, picked);
    this.#drawCompanions(context, lens, picture, picked, ringPx);
    // The route starts at the ring, and leaves the person in sight.
    if (this.#sees(picked)) {
      traceCircle(context, lens.screenOf(picked.placeM), ringPx);
      context.rect(0, 0, lens.widthPx, lens.heightPx);
      context.clip("evenodd");
    }
    this.#drawRoute(context, lens, picked.route, palette.floor);
    context.restore();
    if (this.#sees(picked)) drawRing(context, lens.screenOf(picked.placeM), ringPx, palette.spot);
  }

  #sees({ surface }: { surface: number }): boolean {
    return isSeenFrom(this.#show.building, this.#level, surface);
  }

  #drawGoal(context: Context, lens: Lens, { goal }: Picked): void {
    const area = this.#show.scene.areas.find(({ name }) => name && name === goal);
    if (area?.level !== this.#level) return;
    traceRings(context, lens, area.shape?.rings ?? []);
    context.lineWidth = 1.5;
    context.stroke();
  }

  #drawCompanions(
    context: Context,
    lens: Lens,
    { crowd }: Picture,
    picked: Picked,
    ringPx: number,
  ) {
    context.lineWidth = 1.5;
    context.setLineDash([2, 3.5]);
    for (const id of picked.companions) {
      const row = crowd.indexOf(id);
      if (row < 0 || !this.#sees({ surface: crowd.surface[row] })) continue;
      traceCircle(context, lens.screenOf({ x: crowd.xM[row], y: crowd.yM[row] }), ringPx - 1);
      context.stroke();
    }
    context.setLineDash([]);
  }

  #drawRoute(context: Context, lens: Lens, route: Waypoint[], halo: string): void {
    const color = context.strokeStyle;
    const legs = route
      .slice(1)
      .flatMap((to, i) => (this.#seesLeg(route[i], to) ? [[route[i], to]] : []));
    for (const [style, widthPx] of [
      [halo, 4.5],
      [color, 2],
    ] as const) {
      context.strokeStyle = style;
      context.lineWidth = widthPx;
      for (const leg of legs) {
        const xyPx = leg.flatMap(({ placeM }) => [lens.screenX(placeM.x), lens.screenY(placeM.y)]);
        strokeLine(context, ...xyPx);
      }
    }
    const end = route.at(-1);
    if (!end || !this.#sees(end)) return;
    traceCircle(context, lens.screenOf(end.placeM), END_PX);
    context.fill();
  }

  /** A leg from one level straight to another is a flight, which both of them show. */
  #seesLeg(from: Waypoint, to: Waypoint): boolean {
    const { length } = this.#show.scene.levels;
    if (from.surface >= length || to.surface >= length) return this.#sees(from) && this.#sees(to);
    return this.#sees(from) || this.#sees(to);
  }
}
