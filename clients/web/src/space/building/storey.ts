// One level, with the flights that rise from it, in one theme and with its walls at one height.
import {
  Color,
  DoubleSide,
  Group,
  type Material,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
} from "three";
import { FlightKind, type Point, type Scene } from "throng";
import { boundsOf } from "../../stage/bounds.js";
import { pointsOf } from "../../stage/rings.js";
import { paintOf } from "../../stage/streets.js";
import { colorOf, DECAL, type Finish, ORDER } from "../finish.js";
import type { Terrain } from "../terrain.js";
import { Doors } from "./doors.js";
import { addAssembly, addCallPoints } from "./drill.js";
import { addFlight, GLASS_OPACITY, MovingSteps, RAIL_HEIGHT_M } from "./flights.js";
import { type Footprint, SLAB_M } from "./footprint.js";
import { jointsMaterial } from "./joints.js";
import { Mesher } from "./mesher.js";
import { ceilingOf } from "./overhead.js";
import { Region } from "./region.js";
import { addSignArrows, addSigns } from "./signs.js";

const LAND_M = 100;
const SHADE_M = 0.42; // how far a wall darkens the floor
const LOW_OBSTACLE_M = 1.3; // it hides nobody, so it is never cut

const SCREEN = {
  colorWrite: false,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 4,
};

export interface StoreyPlan {
  scene: Scene;
  terrain: Terrain;
  level: number;
  footprint: Footprint;
  finish: Finish;
  /** Above its floor, where walls and obstacles are cut off. It may be infinite. */
  cutM: number;
}

function meshOf(mesher: Mesher, material: Material, renderOrder = 0): Mesh {
  const mesh = Object.assign(new Mesh(mesher.build(), material), { renderOrder });
  mesh.visible = mesh.geometry.attributes.position.count > 0;
  return mesh;
}

/** Streets are out of doors, and must not seem to hang in the air. */
function landRound(slab: Region): Region {
  const { centerM, widthM, heightM } = boundsOf([
    {
      xyM: slab
        .rings()
        .flat()
        .flatMap(({ x, y }) => [x, y]),
    },
  ]);
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, y]) => ({
    x: centerM.x + x * (widthM / 2 + LAND_M),
    y: centerM.y + y * (heightM / 2 + LAND_M),
  }));
  return Region.of([corners]).minus(slab);
}

const matte = () => new MeshLambertMaterial({ vertexColors: true });
const glazing = () =>
  new MeshBasicMaterial({
    vertexColors: true,
    transparent: true,
    depthWrite: false,
    side: DoubleSide,
    forceSinglePass: true,
  });
const shaded = (color: Color, share: number) => ({ color: color.clone().multiplyScalar(share) });

export class Storey extends Group {
  readonly plan: StoreyPlan;
  /** What scenery can stand in for: the level itself, and its flights. */
  readonly fabric = new Group();
  readonly flights = new Group();
  /** What the pointer can meet. */
  readonly floorMesh: Mesh;
  readonly flightMesh: Mesh;
  readonly doors: Doors;
  readonly steps: MovingSteps;
  /** Of the tops of the walls. */
  readonly section = new MeshBasicMaterial();
  #ceiling: Mesh | undefined;
  /** It lays down the walls' depth first, so that smoke is not added up for what they hide. */
  readonly screen: Mesh;

  constructor(plan: StoreyPlan) {
    super();
    const { scene, terrain, level, finish, cutM } = plan;
    const wallM = Math.min(plan.footprint.wallHeightM, cutM);
    const slopes = terrain.slopesOf(level).filter(({ lowerLevel }) => lowerLevel === level);
    const [solid, tops, glass, stairs, rails, posts, marks] = Array.from(
      { length: 7 },
      () => new Mesher(),
    );
    this.plan = plan;
    this.#addFabric(wallM, solid, tops, glass);
    for (const slope of slopes) addFlight(slope, finish, stairs, rails);
    this.floorMesh = meshOf(solid, matte());
    this.flightMesh = meshOf(stairs, matte());
    this.screen = new Mesh(this.floorMesh.geometry, new MeshBasicMaterial(SCREEN));
    Object.assign(this.screen, { renderOrder: -1, visible: false });
    this.fabric.add(this.screen);
    this.doors = new Doors(scene, level, terrain.originM, finish, wallM);
    this.steps = new MovingSteps(
      slopes.filter(({ flight }) => flight.kind === FlightKind.ESCALATOR),
      finish,
    );
    this.fabric.add(
      this.floorMesh,
      meshOf(tops, this.section),
      meshOf(glass, glazing(), ORDER.glass),
      this.#shade(),
      this.#joints(),
    );
    this.flights.add(this.flightMesh, meshOf(rails, glazing(), ORDER.glass), this.steps);
    const writing = addSigns(scene, level, terrain.originM, finish, posts);
    const site = { ...plan, originM: terrain.originM };
    addCallPoints(site, wallM, posts, marks);
    addAssembly(site, marks);
    this.add(
      this.fabric,
      this.flights,
      this.doors,
      this.#markings(marks),
      meshOf(posts, matte()),
      ...writing,
    );
  }

  /** It is built when somebody first looks from inside. */
  showCeiling(isShown: boolean): void {
    if (isShown && !this.#ceiling) {
      const { scene, terrain, level, footprint, finish } = this.plan;
      this.#ceiling = ceilingOf(scene, terrain, level, footprint, finish);
      this.fabric.add(this.#ceiling);
    }
    if (this.#ceiling) this.#ceiling.visible = isShown;
  }

  get #floorM(): number {
    return this.plan.scene.levels[this.plan.level].elevationM;
  }

  get #paving(): Region {
    return this.plan.footprint.clear.minus(this.plan.footprint.carriageway);
  }

  #addFabric(wallM: number, solid: Mesher, tops: Mesher, glass: Mesher): void {
    const { footprint, finish, cutM } = this.plan;
    const { floor, carriageway, walls, cores, railings, obstacles } = footprint;
    const floorM = this.#floorM;
    const slab = Region.union([floor, walls, cores, carriageway]);
    if (this.plan.level === 0 && this.plan.scene.streets)
      solid.cover(landRound(slab), floorM - 0.02, { color: finish.land });
    solid.cover(carriageway, floorM, { color: finish.road });
    solid.cover(slab.minus(carriageway), floorM, { color: finish.floor }, [
      floorM - SLAB_M,
      { color: finish.ceiling },
    ]);
    solid.sides(slab, [floorM - SLAB_M, floorM], { color: finish.slab });
    solid.sides(walls.plus(cores), [floorM, floorM + wallM], shaded(finish.wall, 0.86), {
      color: finish.wall,
    });
    solid.cover(cores, floorM + wallM, { color: finish.core });
    tops.cover(walls, floorM + wallM, { color: finish.section });
    for (const { region, heightM } of obstacles) {
      const isCut = heightM > Math.max(cutM, LOW_OBSTACLE_M);
      // A little proud, so that it does not flicker where it overlaps a wall.
      const topM = floorM + (isCut ? cutM : heightM) + 0.01;
      solid.sides(region, [floorM, topM], shaded(finish.obstacle, 0.8), { color: finish.obstacle });
      solid.cover(region, topM, shaded(finish.obstacle, isCut ? 0.62 : 1));
    }
    const railM = floorM + RAIL_HEIGHT_M;
    glass.sides(railings, [floorM, railM], { color: finish.glass, opacity: GLASS_OPACITY / 2 });
    solid.sides(railings, [railM - 0.04, railM], { color: finish.metal });
    solid.cover(railings, railM, { color: finish.metal });
  }

  #decal(mesher: Mesher): Mesh {
    return meshOf(mesher, new MeshBasicMaterial({ ...DECAL, vertexColors: true }), ORDER.floor);
  }

  /** The floor is darker at the foot of a wall, which stands the wall on it. */
  #shade(): Mesh {
    const mesher = new Mesher();
    const color = new Color(0x0a1020);
    const opacity = this.plan.finish.isDark ? 0.3 : 0.13;
    mesher.rim(this.#paving, this.#floorM, SHADE_M, { color, opacity }, { color, opacity: 0 });
    return this.#decal(mesher);
  }

  #joints(): Mesh {
    const { finish } = this.plan;
    const mesher = new Mesher();
    mesher.cover(this.#paving, this.#floorM, { color: finish.section });
    return meshOf(mesher, jointsMaterial(finish.section), ORDER.floor);
  }

  /** Areas, queues, the paint on roads, and the ways that signs point, which cannot be read from above. */
  #markings(mesher: Mesher): Mesh {
    const { scene, terrain, level, footprint, finish } = this.plan;
    const color = colorOf(finish.palette.area);
    for (const area of scene.areas) {
      if (area.level !== level || !area.name) continue;
      const own = Region.ofShape(area.shape, terrain.originM).within(footprint.floor);
      // It gets no edge round what stands in it.
      const region = own.plus(own.holes(Infinity).within(footprint.floor).minus(footprint.clear));
      mesher.cover(region, this.#floorM, { color, opacity: 0.055 });
      mesher.rim(region, this.#floorM, 0.04, { color, opacity: 0.22 });
    }
    const fromOrigin = ({ x, y }: Point) => ({
      x: x - terrain.originM.x,
      y: y - terrain.originM.y,
    });
    for (const { fromM, toM, widthM } of level === 0 && scene.streets ? paintOf(scene.streets) : [])
      mesher.stroke(fromOrigin(fromM), fromOrigin(toM), this.#floorM, widthM, {
        color: finish.roadPaint,
      });
    addSignArrows(scene, level, terrain.originM, { color: colorOf(finish.palette.sign) }, mesher);
    for (const queue of scene.queues) {
      const points = queue.level === level ? pointsOf(queue, terrain.originM) : [];
      for (let i = 1; i < points.length; i++) {
        mesher.stroke(points[i - 1], points[i], this.#floorM, 0.08, {
          color: finish.metal,
          opacity: 0.6,
        });
      }
    }
    return this.#decal(mesher);
  }
}
