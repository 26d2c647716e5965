// A scene's walls as the server sees them. Each level and each flight is a chart, numbered as the
// surfaces are. A level's chart takes in the first half metre of its flights, and ends there in a
// portal. server/space/building.h has a drawing.
import { DoorState, type Flight, FlightKind, type Point, type Scene } from "../protocol.js";

const SAME_POINT_M = 0.005;
const NOWHERE = { x: 0, y: 0 };

/** A line with the floor on its left. A door is two, one for each way through it. */
export class Edge {
  readonly xM: number;
  readonly yM: number;
  readonly lengthM: number;
  readonly alongX: number;
  readonly alongY: number;
  /** A gate stops those on its left while it is shut: a door, or the wrong end of an escalator. */
  kind: "wall" | "gate" | "portal" = "wall";
  shut = true;
  /** Of the line across a flight: the chart beyond it, and how much of the flight is before it. */
  beyond = -1;
  stubM = 0;

  constructor(from: Point, to: Point) {
    this.xM = from.x;
    this.yM = from.y;
    this.lengthM = Math.hypot(to.x - from.x, to.y - from.y);
    this.alongX = (to.x - from.x) / this.lengthM || 0;
    this.alongY = (to.y - from.y) / this.lengthM || 0;
  }

  /** How far a place is along it, and to its left. */
  locate({ x, y }: Point, outM: Point): Point {
    outM.x = (x - this.xM) * this.alongX + (y - this.yM) * this.alongY;
    outM.y = (y - this.yM) * this.alongX - (x - this.xM) * this.alongY;
    return outM;
  }

  /** The way from its nearest point to a place. */
  offsetOf({ x, y }: Point, outM: Point): Point {
    const alongM = (x - this.xM) * this.alongX + (y - this.yM) * this.alongY;
    const nearestM = Math.max(0, Math.min(alongM, this.lengthM));
    outM.x = x - this.xM - nearestM * this.alongX;
    outM.y = y - this.yM - nearestM * this.alongY;
    return outM;
  }
}

export class Charts {
  /** For each chart. */
  readonly edges: Edge[][];
  readonly #portals: Edge[][];
  readonly #doors: [forward: Edge, backward: Edge][] = [];
  readonly #levelCount: number;
  readonly #locatedM = { x: 0.5, y: 0.5 };

  constructor({ levels, flights, doors, avatarGround }: Scene) {
    this.#levelCount = levels.length;
    this.edges = levels.map(({ walkable }) =>
      ((avatarGround ?? walkable)?.rings ?? []).flatMap(edgesOf),
    );
    for (const flight of flights) this.#addFlight(flight);
    this.#portals = this.edges.map((edges) => edges.filter(({ beyond }) => beyond >= 0));
    for (const { level, startM = NOWHERE, endM = NOWHERE } of doors) {
      const pair: [Edge, Edge] = [new Edge(startM, endM), new Edge(endM, startM)];
      for (const edge of pair) edge.kind = "gate";
      this.edges[level].push(...pair);
      this.#doors.push(pair);
    }
    this.setDoors(doors.map(({ state }) => state));
  }

  setDoors(states: readonly DoorState[]): void {
    for (let i = 0; i < this.#doors.length && i < states.length; i++) {
      const open = states[i] === DoorState.OPEN;
      this.#doors[i][0].shut = !open && states[i] !== DoorState.FORWARD;
      this.#doors[i][1].shut = !open && states[i] !== DoorState.BACKWARD;
    }
  }

  /** The end of a flight is in a level's chart. */
  chartAt(surface: number, atM: Point): number {
    if (surface < this.#levelCount) return surface;
    const portals = this.#portals[surface];
    for (let i = 0; i < portals.length; i++) {
      if (portals[i].locate(atM, this.#locatedM).y < 0) return portals[i].beyond;
    }
    return surface;
  }

  surfaceAt(chart: number, atM: Point): number {
    if (chart >= this.#levelCount) return chart;
    const portals = this.#portals[chart];
    for (let i = 0; i < portals.length; i++) {
      const { x, y } = portals[i].locate(atM, this.#locatedM);
      const isBetween = x > 0 && x < portals[i].lengthM;
      if (isBetween && y > -SAME_POINT_M && y < portals[i].stubM) return portals[i].beyond;
    }
    return chart;
  }

  #addFlight(flight: Flight): void {
    const middle = new Edge(flight.startM ?? NOWHERE, flight.endM ?? NOWHERE);
    const stubM = Math.min(0.5, middle.lengthM / 3);
    const halfM = flight.widthM / 2 - 0.01;
    const corner = (alongM: number, leftM: number) => ({
      x: middle.xM + alongM * middle.alongX - leftM * middle.alongY,
      y: middle.yM + alongM * middle.alongY + leftM * middle.alongX,
    });
    const farM = middle.lengthM - stubM;
    const corners = [
      corner(stubM, -halfM),
      corner(farM, -halfM),
      corner(farM, halfM),
      corner(stubM, halfM),
    ];
    const edges = corners.map((from, i) => new Edge(from, corners[(i + 1) % 4]));
    const own = this.edges.push(edges) - 1;
    const isTwoWay = flight.kind !== FlightKind.ESCALATOR;
    const join = (edge: Edge | undefined, beyond: number, passable: boolean) => {
      if (edge) Object.assign(edge, { kind: passable ? "portal" : "gate", beyond, stubM });
    };
    join(this.#find(flight.fromLevel, corners[0], corners[3]), own, true);
    join(edges[1], flight.toLevel, true);
    join(this.#find(flight.toLevel, corners[2], corners[1]), own, isTwoWay);
    join(edges[3], flight.fromLevel, isTwoWay);
  }

  #find(level: number, from: Point, to: Point): Edge | undefined {
    return this.edges[level].find((edge) => {
      const { x, y } = edge.locate(to, this.#locatedM);
      const gapsM = [
        Math.hypot(edge.xM - from.x, edge.yM - from.y),
        Math.hypot(x - edge.lengthM, y),
      ];
      return Math.max(...gapsM) < SAME_POINT_M;
    });
  }
}

function edgesOf({ xyM }: { xyM: number[] }): Edge[] {
  const point = (i: number) => ({ x: xyM[(2 * i) % xyM.length], y: xyM[(2 * i + 1) % xyM.length] });
  return Array.from({ length: xyM.length / 2 }, (_, i) => new Edge(point(i), point(i + 1)));
}

/** Follows straight lines from chart to chart. It answers in its fields, so it allocates nothing. */
export class Tracer {
  /** How much of the last line was free, from 0 to 1, and the chart in which that part ends. */
  share = 0.5;
  chart = 0;
  readonly #charts: Charts;
  readonly #fromM = { x: 0.5, y: 0.5 };
  readonly #toM = { x: 0.5, y: 0.5 };

  constructor(charts: Charts) {
    this.#charts = charts;
  }

  /** True if no wall and no shut door is in the way. */
  trace(chart: number, fromM: Point, toM: Point): boolean {
    this.chart = chart;
    this.share = 0;
    for (;;) {
      const edge = this.#advance(fromM, toM);
      if (edge?.kind !== "portal") return !edge;
      this.chart = edge.beyond;
    }
  }

  /** Goes on to the next edge that the line leaves the floor by. */
  #advance(fromM: Point, toM: Point): Edge | undefined {
    const edges = this.#charts.edges[this.chart];
    const passed = this.share;
    let first: Edge | undefined;
    this.share = 1;
    for (let i = 0; i < edges.length; i++) {
      const edge = edges[i];
      const from = edge.locate(fromM, this.#fromM);
      const to = edge.locate(toM, this.#toM);
      if (!edge.shut || from.y < 0 || to.y >= 0) continue;
      const share = from.y / (from.y - to.y);
      const alongM = from.x + share * (to.x - from.x);
      if (share < passed || share >= this.share || alongM < 0 || alongM > edge.lengthM) continue;
      this.share = share;
      first = edge;
    }
    return first;
  }
}
