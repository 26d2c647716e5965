import assert from "node:assert/strict";
import { it } from "node:test";
import { until } from "../../clients/js/test/support/daemon.js";
import { Editing } from "./editing.js";
import { describeInChromium, withSteppedWorld, withWorld } from "./fixtures.js";
import { EYES_M, installHeadset, Wearer } from "./headset.js";
import { enter3d, HUES, SMALL, seesHue } from "./space.js";

/** A bus crawls round a bend, past where participants appear. */
const BEND = `
streets:
  roads: [{line: [[-12, 0], [20, 0], [20, 400]], bend: 20, one_way: true, lane_width: 4}]
populations: [{vehicle: bus, speed: 1.5, source: {rate: 1, limit: 1, start: cue}}]
avatars: {in: "POLYGON ((-5 2.5, -4 2.5, -4 3.5, -5 3.5, -5 2.5))"}
`;

const NETWORK = `<?xml version="1.0"?>\r
<net><edge id="it's"><lane id="a" speed="0.6" shape="-6,0 6,0"/></edge></net>`;

/** The middle of its road is that of the picture. */
const DEPOT = `
streets: {roads: [{line: [[0, 0], [40, 0]], one_way: true, lane_width: 4}]}
populations: [{vehicle: bus, count: 1, speed: 1.5}]
`;

/** The world is slowed until somebody has boarded, or the bus would leave a slow page behind. */
async function catchBus(client, crowd, board) {
  await client.order(1, { start: "1" });
  await until(() => crowd.count === 2);
  await client.setSpeed(1, 0.15);
  await board();
  await until(() => apartM(crowd) < 0.01);
  await client.setSpeed(1, 1);
}

const apartM = ({ xM, yM }) => Math.hypot(xM[0] - xM[1], yM[0] - yM[1]);

describeInChromium("streets", () => {
  it(
    "let a vehicle be picked anywhere along its body, in 2D and in 3D",
    withSteppedWorld(DEPOT, async ({ client, id, open }) => {
      const tab = await open(SMALL);
      const inspector = tab.section("Inspector");
      const pickAt = async (place) => {
        await tab.page.mouse.click(...place);
        await tab.sees("Bus 1", inspector);
        await tab.button("Deselect").click();
      };
      const { agents } = await client.getState(id);
      const besideM = (aheadM, leftM) =>
        tab.fromMiddleM(agents.xM[0] - 20 + aheadM, agents.yM[0] + leftM);
      await pickAt(await besideM(4, 0.5));
      await tab.page.mouse.move(...(await besideM(0, 3)));
      assert.equal(await tab.page.locator(".surface").getAttribute("title"), "");

      const { x, y } = await seesHue(await enter3d(tab), HUES.blue);
      await pickAt([x, y]);
    }),
  );

  it(
    "let a participant ride a bus, turn with it, and get off",
    withWorld(BEND, async ({ daemon, open }) => {
      const client = await daemon.connect();
      const watch = await client.watch(1);
      const tab = await open(`${daemon.url}/#play=1`, { viewport: { width: 480, height: 320 } });
      await tab.page.getByLabel("Your name").fill("Ann");
      await tab.button("Join").click();
      await until(() => watch.crowd.count === 1);
      await catchBus(client, watch.crowd, () => tab.button("Ride the bus").click());
      await tab.button("Get off").waitFor();
      await client.setSpeed(1, 8);
      await until(() =>
        watch.crowd.facingRad.subarray(0, 2).every((it) => Math.abs(it - Math.PI / 2) < 0.3),
      );
      await tab.button("Get off").click();
      await until(() => apartM(watch.crowd) > 2);
      assert.equal(watch.crowd.count, 2);
    }),
  );

  it(
    "let a person in a headset step off the kerb, cross, ride and get off",
    withWorld(BEND, async ({ daemon, open }) => {
      const client = await daemon.connect();
      const { crowd } = await client.watch(1);
      const tab = await open(`${daemon.url}/#play=1`, {
        viewport: { width: 480, height: 320 },
        prepare: (page) => installHeadset(page, 120),
      });
      const wearer = await Wearer.enter(tab, "Vera");
      await until(() => crowd.count === 1);
      await wearer.put("head", [0, EYES_M, 0], -Math.PI / 2 - crowd.facingRad[0]);
      await wearer.stick("left", 0, 1);
      await until(() => crowd.yM[0] < -3);
      await wearer.stick("left", 0, 0);
      await catchBus(client, crowd, async () => {
        await wearer.reads("Ride the bus");
        await wearer.press("right", "a-button");
      });
      await wearer.reads("Get off");
      await wearer.press("right", "a-button");
      await until(() => apartM(crowd) > 2);
    }),
  );

  it(
    "come from a SUMO network in the editor",
    withWorld(BEND, async ({ daemon, open }) => {
      const editor = await Editing.open(open, `${daemon.url}/#edit=new`);
      const { tab } = editor;
      await editor.drop({ "lane.net.xml": NETWORK });
      await tab.sees(/Ready to run: 1 vehicle at the start/);
    }),
  );
});
