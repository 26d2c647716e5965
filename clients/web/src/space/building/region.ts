import * as clipper from "clipper2-ts";
import type { Point } from "throng";
import type { Ring } from "../../stage/rings.js";
import { pointsOf } from "../../stage/rings.js";

const STEPS_PER_M = 1000;
const RULE = clipper.FillRule.NonZero;

/** An outline, which runs anticlockwise, and then its holes. */
export type Part = Point[][];

/** A part of the plan, to the millimetre, measured from the scene's origin. */
export class Region {
  readonly #paths: clipper.Paths64;

  private constructor(paths: clipper.Paths64) {
    this.#paths = paths;
  }

  static of(rings: Point[][]): Region {
    const round = (m: number) => Math.round(m * STEPS_PER_M);
    return new Region(rings.map((ring) => ring.map(({ x, y }) => ({ x: round(x), y: round(y) }))));
  }

  static ofShape(shape: { rings: Ring[] } | undefined, originM: Point): Region {
    return Region.of((shape?.rings ?? []).map((ring) => pointsOf(ring, originM)));
  }

  static union(regions: Region[]): Region {
    return new Region(
      clipper.union(
        regions.flatMap((region) => region.#paths),
        RULE,
      ),
    );
  }

  plus(other: Region): Region {
    return Region.union([this, other]);
  }

  minus(other: Region): Region {
    return new Region(clipper.difference(this.#paths, other.#paths, RULE));
  }

  within(other: Region): Region {
    return new Region(clipper.intersect(this.#paths, other.#paths, RULE));
  }

  /** Corners stay sharp. */
  grown(byM: number): Region {
    const { JoinType, EndType } = clipper;
    return new Region(
      clipper.inflatePaths(this.#paths, byM * STEPS_PER_M, JoinType.Miter, EndType.Polygon),
    );
  }

  /** What its holes that are smaller than an area enclose. */
  holes(mostM2: number): Region {
    const areaOf = (path: clipper.Path64) => -clipper.area(path) / STEPS_PER_M ** 2;
    const holes = this.#paths.filter((path) => areaOf(path) > 0 && areaOf(path) < mostM2);
    return new Region(holes.map((path) => [...path].reverse()));
  }

  /** The region is on the left of each. */
  rings(): Point[][] {
    return this.#paths.map(inMeters);
  }

  parts(): Part[] {
    const tree = new clipper.PolyTree64();
    clipper.booleanOpWithPolyTree(clipper.ClipType.Union, this.#paths, null, tree, RULE);
    const childrenOf = (node: clipper.PolyPath64) =>
      Array.from({ length: node.count }, (_, i) => node.child(i));
    const partsIn = (node: clipper.PolyPath64): Part[] =>
      childrenOf(node).flatMap((outline) => {
        const holes = childrenOf(outline);
        return [
          [outline, ...holes].map(({ poly }) => inMeters(poly ?? [])),
          ...holes.flatMap(partsIn),
        ];
      });
    return partsIn(tree);
  }
}

function inMeters(path: clipper.Path64): Point[] {
  return path.map(({ x, y }) => ({ x: x / STEPS_PER_M, y: y / STEPS_PER_M }));
}
