// The signals of cttc: in the JS client's crowds, as colours, and beside a run without them.
import assert from "node:assert/strict";
import { it } from "node:test";
import { Encoding, EventKind, Mode, signalColor } from "throng";
import { describeInChromium, STEADY, withWorld } from "./fixtures.js";

const SCENE = "cttc-simple-doorway";
const EMPTY = "walkable: POLYGON ((0 0, 4 0, 4 4, 0 0))\npopulations: []";

const bytesOf = (color) => [color >> 16, (color >> 8) & 255, color & 255];

function assertNear(found, wanted, within) {
  const isNear = (value, i) => Math.abs(value - wanted[i]) <= within;
  assert.ok(found.length === wanted.length && found.every(isNear), `${found} is not ${wanted}`);
}

it("a signal's colour is that of CIE Lab", () => {
  assert.equal(signalColor([]), 0xc6c6c6);
  assert.equal(signalColor([0, 0]), 0xc6c6c6);
  // Orange, #ffbb00, is L 80.0, a 12.3, b 82.6.
  assertNear(bytesOf(signalColor([12.3 / 128, 82.6 / 128])), [255, 187, 0], 3);
  assert.equal(signalColor([0.5]), signalColor([-0.5, 0]));
  assert.deepEqual([signalColor([0, 0, 0]), signalColor([1, 1, 1])], [0, 0xffffff]);
  const alone = (i) => [0, 1, 2, 3].map((channel) => (channel === i % 4 ? Math.sign(i - 3.5) : 0));
  const colors = Array.from({ length: 8 }, (_, i) => signalColor(alone(i)));
  assert.equal(new Set([0, ...colors]).size, 9, "each of four channels shows, either way");
});

describeInChromium("signals", () => {
  it(
    "they reach crowds and the page, and a scene runs with and without them",
    withWorld(EMPTY, async ({ daemon, open }) => {
      const client = await daemon.connect();
      const source = { bundled: SCENE, set: ["populations.*.model=cttc:simple-doorway"] };
      const { id, run } = await client.createWorld(source, { mode: Mode.LOCKSTEP });
      const { signals } = (await client.stepWorld(id, 20, undefined, { signals: true })).agents;
      const check = (crowd) =>
        assertNear(
          [0, 1, 2, 3].flatMap((row) => crowd.signalOf(row)),
          signals,
          0.00051,
        );
      for (const view of [{ encoding: Encoding.PLAIN }, {}, { radiusM: 20 }]) {
        const watch = await client.watch(id, { view: { ...view, signals: true } });
        if (!watch.crowd.count) await new Promise((resolve) => watch.on("frame", resolve));
        check(watch.crowd);
        check(watch.sample());
        await watch.close();
      }

      const tab = await open(`${daemon.url}/#world=${id}&agent=1`, STEADY);
      const { page } = tab;
      await page.getByRole("figure", { name: "Signal" }).waitFor();
      await tab.sees(
        signals
          .slice(0, 2)
          .map((it) => it.toFixed(2).replace("-", "−"))
          .join(", "),
      );
      assert.ok((await tab.pxPerM()) > 50, "it opens on the scene's focus");
      const color = `#${signalColor(signals.slice(2, 4)).toString(16).padStart(6, "0")}`;
      await page.evaluate(
        (it) => document.documentElement.style.setProperty("--sought", it),
        color,
      );
      for (let tries = 0; !(await tab.findColor("--sought")); tries++) {
        assert.ok(tries < 50, `nobody is ${color}`);
        await tab.restingScale();
      }
      await client.endWorld(id);
      const playback = await client.runs.play(run, undefined, { signals: true });
      check(await playback.seek(20));
      playback.close();

      await page.goto(`${daemon.url}/#`);
      await page.getByText("Agents that signal").click();
      await page.getByRole("listitem", { name: SCENE }).scrollIntoViewIfNeeded();
      await tab.button(`Run ${SCENE} with and without signals`).click();
      await page.getByLabel("Seed").fill("7");
      await tab.button("Run both").click();
      await page.locator(".finish.wins").waitFor();
      const [plain, signalling] = (await client.runs.list()).runs.slice(-2);
      assert.deepEqual([plain.models, signalling.models], ["", "cttc:simple-doorway@0"]);
      assert.deepEqual([plain.seed, signalling.seed], [7n, 7n]);
      const throughS = async ({ run }) =>
        Math.round(
          Number((await client.runs.events(run, { kinds: [EventKind.REACHED] })).at(-1).tick) / 2,
        ) / 10;
      const [plainS, soonerS] = [await throughS(plain), await throughS(signalling)];
      await tab.sees(
        `Through in ${soonerS.toFixed(1)} s, ${(plainS - soonerS).toFixed(1)} s sooner`,
      );
      await page.getByRole("figure", { name: "Signal" }).waitFor();
      await page.getByRole("row", { name: "Arrived 4 4 0", exact: true }).waitFor(); // they stay
      await tab.isAccessible();

      await page.goto(`${daemon.url}/#edit=bundled/${SCENE}`);
      await page.getByLabel("Selected thing").selectOption("Population crowd");
      await page.getByLabel("Model", { exact: true }).selectOption("cttc:doorway");
      assert.equal(await page.getByText("nowhere to go").count(), 0);
      await tab.button("Run").click();
      await page.getByRole("figure", { name: "Signal" }).waitFor();
    }),
  );
});
