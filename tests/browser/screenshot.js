// Takes the manual's pictures: `npm run screenshot`, or `npm run screenshot -- home review`.
// It needs pngquant.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Mode, Task } from "throng";
import { Daemon, until } from "../../clients/js/test/support/daemon.js";
import { doTrial, startTrial } from "../../clients/js/test/support/subject.js";
import { launchChromium, Tab } from "./browser.js";
import { installHeadset, Wearer } from "./headset.js";
import { gather, sweep } from "./lesson.js";

const RUSH_S = 69; // as a train comes in
const QUIET_S = 31;
const DRILL_S = 62; // when the stairs are full, and a door has closed
const SWEPT_S = 96;
const CROSSROADS_S = 84;
const SETTLE_MS = 2500;
const DARK = { colorScheme: "dark" };
const DEMO = 1; // the world that the daemon starts with

/** Makes a world that is paused at a time. */
async function paused(client, bundled, atS, set = []) {
  const { id, tickRateHz } = await client.createWorld({ bundled, set }, { paused: true });
  await client.stepWorld(id, atS * tickRateHz);
  return id;
}

async function recorded(client, ...scenario) {
  const { run } = await client.endWorld(await paused(client, ...scenario));
  return run;
}

/** The school's drill in its lobby or, with a time, paused there. */
async function lesson(client, untilS) {
  const world = await client.createWorld({ bundled: "school_drill" }, { paused: true });
  await client.watch(world.id); // for the avatars to learn where they are
  const avatars = await gather(client, world.id);
  if (untilS) await sweep(client, world, avatars, untilS);
  return world;
}

/** The agent on its way whose report scores highest. */
async function best(client, world, score) {
  const reports = [];
  for (const agent of (await client.getState(world)).agents.id) {
    reports.push(await client.inspect(world, agent));
  }
  const walking = reports.filter(({ task }) => task === Task.TRAVELLING);
  return walking.sort((a, b) => score(b) - score(a))[0].agent;
}

/** Lets the world go on a little, for trails and talk. */
async function play(tab, client, world, seconds) {
  const { tickRateHz } = (await client.getState(world)).world;
  for (let tick = 0; tick < seconds * tickRateHz; tick += 2) {
    await client.stepWorld(world, 2);
    await tab.restingScale();
  }
}

/** Each arranges its view, and returns its tab. */
const PICTURES = {
  async home({ client, open }) {
    await client.stepWorld(DEMO, RUSH_S * (await client.getState(DEMO)).world.tickRateHz);
    await paused(client, "offices", DRILL_S);
    const tab = await open("", { viewport: { width: 1440, height: 1250 } });
    await tab.button("Run demo").waitFor();
    await until(async () => (await tab.page.locator(".picture:empty").count()) === 0);
    return tab;
  },
  async demo({ client, open }) {
    const world = await paused(client, "demo", RUSH_S);
    const agent = await best(client, world, ({ route, stops }) => route.length + stops.length);
    const tab = await open(`world=${world}&agent=${agent}&trails=on`);
    await play(await tab.watching(), client, world, 4);
    return tab;
  },
  async offices({ client, open }) {
    const tab = await open(`world=${await paused(client, "offices", DRILL_S)}`);
    await tab.section("Control").getByText("Doors").click();
    return tab;
  },
  async asked({ client, open }) {
    const world = await paused(client, "demo", QUIET_S);
    const tab = await open(`world=${world}`);
    await tab.button("Charts").click();
    await tab.join();
    await tab.button("Everywhere").click();
    while (!(await tab.section("Question").count())) await play(tab, client, world, 0.5);
    await tab.page.mouse.move(...(await tab.fromMiddleM(8, 3)));
    return tab;
  },
  async density({ client, open }) {
    const world = await paused(client, "bottleneck", 14);
    const tab = await open(`world=${world}&color=speed&densityMap=on&trails=on`, DARK);
    await play(await tab.watching(), client, world, 5);
    return tab;
  },
  async space({ client, open }) {
    const world = await paused(client, "demo", RUSH_S);
    const tab = await open(`world=${world}&view=3d&labels=off`);
    await tab.page.waitForTimeout(SETTLE_MS);
    for (let i = 0; i < 3; i++) await tab.button("Zoom in").click();
    await tab.page.mouse.move(0, 0);
    await client.stepWorld(world, 2);
    return tab;
  },
  async eyes({ client, open }) {
    const world = await paused(client, "counterflow", 30);
    const agent = await best(client, world, ({ routeM }) => -Math.abs(routeM - 18));
    return open(`world=${world}&agent=${agent}&view=3d&camera=eyes`);
  },
  async streets({ client, open }) {
    const world = await paused(client, "heter-traffic-3", CROSSROADS_S);
    const tab = await open(`world=${world}&view=3d&labels=off`);
    await tab.page.waitForTimeout(SETTLE_MS);
    for (let i = 0; i < 2; i++) await tab.button("Zoom in").click();
    await tab.page.mouse.move(0, 0);
    return tab;
  },
  async lobby({ client, open }) {
    return open(`world=${(await lesson(client)).id}`, { viewport: { width: 1440, height: 760 } });
  },
  async drill({ client, open }) {
    return open(`world=${(await lesson(client, SWEPT_S)).id}`);
  },
  async "drill-debrief"({ client, open }) {
    const { id, run } = await lesson(client, 2 * SWEPT_S);
    await client.endWorld(id);
    const tab = await open(`run=${run}&share=${id}&t=${SWEPT_S}&level=first`);
    await tab.page.getByRole("tab", { name: "Events" }).click();
    return tab;
  },
  async vr({ client, open }) {
    const { id: world } = await client.createWorld(
      { bundled: "school_drill" },
      { mode: Mode.LOCKSTEP },
    );
    const options = { viewport: { width: 900, height: 620 }, prepare: installHeadset };
    const tab = await open(`play=${world}`, options);
    const wearer = await Wearer.enter(tab, "Vera");
    const { agents } = await client.stepWorld(world, 1);
    const x = agents.xM.at(-1);
    const other = await client.join(world, { name: "Hana", team: "first" });
    const bodyM = { x: x - 2.4, y: 9.2 };
    other.walkTo(bodyM, -0.3);
    await client.order(world, { fire: { x: x - 7.5, y: 7.9, surface: "first" }, spreadMps: 0.2 });
    await client.stepWorld(world, 20 * 20);
    await client.order(world, {
      prompt: "Find another way out.",
      for: "everybody",
      countdownS: 90,
    });
    await client.stepWorld(world, 1);
    const part = (eastM, northM, zM, turnRad) => {
      const turn = { qx: 0, qy: 0, qz: Math.sin(turnRad / 2), qw: Math.cos(turnRad / 2) };
      return { xM: bodyM.x + eastM, yM: bodyM.y + northM, zM, ...turn };
    };
    const right = { ...part(-0.1, -0.75, 1.42, -1.9), pointing: true };
    const timer = setInterval(
      () => other.pose({ bodyM, head: part(0, 0, 1.62, -0.2), right }),
      200,
    );
    tab.page.on("close", () => clearInterval(timer));
    await tab.page.evaluate(() => Object.assign(device, { fovy: 1.3 }) && 0);
    await wearer.put("head", [0, 1.6, 0], 0, -0.2);
    await wearer.put("left", [-0.3, 0.9, 0]);
    await wearer.put("right", [0.28, 1.3, -0.5], 0.3);
    await wearer.reads("Find another way out.");
    return tab;
  },

  async "measure-view"({ client, open }) {
    const run = await recorded(client, "bottleneck", 240);
    const marks = "lines=gate=13,4,13,6&areas=front=10,4,12,6";
    const tab = await open(`measure=run:${run}&${marks}`, {
      viewport: { width: 1280, height: 800 },
    });
    await tab.sees("Crossings");
    return tab;
  },
  async jobs({ client, open }) {
    const { jobs, sweeps } = client;
    const vary = { "populations.crowd.count": "20:120:20" };
    await jobs.wait((await jobs.validate({ tests: ["rimea-01", "rimea-02", "rimea-03"] })).id);
    await jobs.wait((await sweeps.start({ bundled: "bottleneck" }, { vary, seeds: 2 })).id);
    const { id } = await sweeps.start({ bundled: "bottleneck" }, { vary, seeds: 100 });
    await jobs.validate({ reproduction: "acmics" });
    for await (const { job } of jobs.watch(id)) if (job.done > 200) break;
    return open("jobs", { viewport: { width: 1440, height: 440 } });
  },
  async sweep({ client, open }) {
    const vary = {
      "populations.crowd.count": "40:160:40",
      "populations.crowd.model": ["walker", "orca"],
    };
    const { id } = await client.sweeps.start({ bundled: "bottleneck" }, { vary });
    await client.jobs.wait(id);
    return open(`job=${id}`, { viewport: { width: 1200, height: 960 } });
  },
  async gan({ open }) {
    const tab = await open("model=gan:eth", { viewport: { width: 1100, height: 720 } });
    await tab.button("Walk into it").waitFor();
    return tab;
  },
  async model({ client, open }) {
    const scenes = [{ bundled: "cttc-simple-doorway" }];
    const job = await client.models.train("cttc", "mine", scenes, { settings: { runs: 3000 } });
    await client.jobs.wait(job.id);
    return open("model=cttc:mine", { viewport: { width: 1440, height: 980 } });
  },
  async study({ client, daemon, open }) {
    await client.studies.start({ bundled: "exit_choice" });
    for (const [i, count] of [7, 7, 7, 4, 2].entries()) {
      const own = await daemon.connect();
      const seat = await own.studies.join(1, { code: `P0${i + 1}` });
      const { trials } = (await client.studies.get(1)).participants[i];
      for (const [k, { condition }] of trials.slice(0, count).entries()) {
        const goesLeft = Number(condition.split("_")[1] ?? 50) > 15 + 15 * i;
        await doTrial(own, seat, { x: goesLeft ? 3 : 13, y: 15 }, 3 + ((i + k) % 5));
      }
      if (count === trials.length) await seat.leave();
      if (count !== 4) continue;
      const avatar = await startTrial(own, seat);
      await client.pauseWorld(avatar.world);
      avatar.walkTo({ x: 6.5, y: 4 });
      await own.stepWorld(avatar.world, 130);
    }
    return open("studies=1", { viewport: { width: 1280, height: 1080 } });
  },
  async "study-vr"({ client, open }) {
    await client.studies.start({ bundled: "exit_choice" });
    const options = { viewport: { width: 900, height: 620 }, prepare: installHeadset };
    const wearer = await Wearer.enter(await open("participate=1&study=P01", options), "");
    await client.studies.skip(1, "P01");
    await wearer.reads("Trial 2 of 7");
    await client.studies.begin(1, "P01");
    const me = async () => (await client.studies.get(1)).participants[0];
    await until(async () => (await me()).trials[1].status === "running");
    await client.setSpeed((await me()).world, 100);
    await wearer.page.evaluate(() => Object.assign(device, { fovy: 1 }) && 0);
    await wearer.click("5");
    await wearer.put("right", [0.25, 1.3, -0.4], 0.2, 0.3);
    return wearer.tab;
  },
  async signals({ open }) {
    const tab = await open("model=cttc:doorway", {
      ...DARK,
      viewport: { width: 1440, height: 680 },
    });
    await tab.button("Run beside ttc").click();
    await tab.button("Run both").click();
    await tab.page.locator(".finish.wins").waitFor();
    const [address] = tab.page.url().split("&");
    await tab.page.goto("about:blank");
    await tab.page.goto(`${address}&t=9`);
    return tab;
  },
  async editor({ open }) {
    const tab = await open("edit=bundled/offices");
    await tab.page.getByLabel("Selected thing").selectOption("Population in_meetings");
    return tab;
  },
  async review({ client, open }) {
    return open(`run=${await recorded(client, "offices", 300)}&t=${DRILL_S}`);
  },
  async compare({ client, open }) {
    const walker = await recorded(client, "bottleneck", 240);
    const orca = await recorded(client, "bottleneck", 240, ["populations.crowd.model=orca"]);
    const tab = await open(`run=${walker},${orca}&t=20&color=density`, DARK);
    await tab.page.getByRole("tab", { name: "Charts" }).click();
    return tab;
  },
};

async function take(browser, name) {
  const path = fileURLToPath(new URL(`../../docs/images/${name}.png`, import.meta.url));
  const daemon = new Daemon();
  try {
    await daemon.start();
    const usual = { viewport: { width: 1440, height: 900 }, reducedMotion: "reduce" };
    const open = (hash, options) =>
      Tab.open(browser, `${daemon.url}/#${hash}`, { ...usual, ...options });
    const client = await daemon.connect();
    await client.pauseWorld(DEMO);
    const { page } = await PICTURES[name]({ client, daemon, open });
    await page.waitForTimeout(SETTLE_MS);
    const input = await page.screenshot();
    writeFileSync(path, execFileSync("pngquant", ["--strip", "--speed", "1", "-"], { input }));
    await page.close();
    console.log(`wrote ${path}`);
  } finally {
    await daemon.remove();
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PICTURES);
const browser = await launchChromium();
try {
  for (const name of names) await take(browser, name);
} finally {
  await browser.close();
}
