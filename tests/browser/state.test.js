// The page's own reckoning, which needs no browser.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";
import { seededRandom } from "../../clients/js/test/support/random.js";

async function load(name) {
  const url = new URL(`../../clients/web/src/state/${name}.ts`, import.meta.url);
  return (await runnerImport(fileURLToPath(url))).module;
}

const { FLOW_WINDOW_S, ratesOf } = await load("figures");
const { Sight } = await load("sight");
const { partsOfSight, restoreSight } = await load("sight_address");

const SEEDS = Array.from({ length: 200 }, (_, i) => i + 1);

function sightOf(levelCount) {
  const levels = Array.from({ length: levelCount }, (_, i) => ({ name: `L${i}`, elevationM: i }));
  const scene = { levels, avatarLevel: levelCount >> 1, populations: [] };
  const sight = new Sight();
  sight.open(scene);
  return { scene, sight };
}

describe("the page's state", () => {
  it("a steady flow is measured as such, however the samples are spaced", () => {
    for (const seed of SEEDS) {
      const random = seededRandom(seed);
      const perS = Math.ceil(20 * random());
      const timesS = [0];
      while (timesS.length < 30) timesS.push(timesS.at(-1) + Math.ceil(12 * random() ** 3));
      const totals = timesS.map((timeS) => BigInt(50 + perS * timeS));
      assert.deepEqual(ratesOf(totals, timesS), [0, ...Array(29).fill(perS)]);
    }
  });

  it("a burst is spread over one window, and no further", () => {
    const timesS = Array.from({ length: 30 }, (_, timeS) => timeS);
    const totals = timesS.map((timeS) => (timeS < 10 ? 0n : 100n));
    const within = (timeS) => timeS >= 10 && timeS < 10 + FLOW_WINDOW_S;
    const spread = timesS.map((timeS) => (within(timeS) ? 100 / FLOW_WINDOW_S : 0));
    assert.deepEqual(ratesOf(totals, timesS), spread);
  });

  it("an address gives back what was being looked at", () => {
    for (const seed of SEEDS) {
      const random = seededRandom(seed);
      const any = (...choices) => choices[Math.floor(random() * choices.length)];
      const levelCount = any(1, 3, 6);
      const { scene, sight } = sightOf(levelCount);
      const moves = [
        () => sight.pick(any(0, 1, 2 ** 32 - 1)),
        () => sight.person && sight.follow(any("person", "nobody")),
        () => sight.setEyes(any(true, false)),
        () => sight.showLevel(any(...sight.levels)),
        () => sight.showAll(),
        () => sight.setLook({ dimensions: any(2, 3), colorBy: any("speed", "population") }),
        () => sight.setLook({ [any("trails", "labels", "densityMap")]: any(true, false) }),
      ];
      const { sight: other } = sightOf(levelCount);
      const seen = ({ look, person, followed, eyes, sideBySide, level }) => [
        { look, person, followed, eyes },
        sideBySide || level,
      ];
      for (let move = 0; move < 12; move++) {
        any(...moves)();
        const parts = partsOfSight(sight, scene);
        restoreSight(other, scene, (key) => parts[key]);
        assert.deepEqual(seen(other), seen(sight), `seed ${seed}`);
      }
    }
  });

  it("parts that mean nothing give the view as it starts", () => {
    for (const nonsense of ["", "-1", "1.5", "4294967296", "NaN", "__proto__", "eyes"]) {
      const { scene, sight } = sightOf(3);
      restoreSight(sight, scene, () => nonsense);
      assert.deepEqual(Object.values(partsOfSight(sight, scene)).filter(Boolean), []);
    }
  });
});
