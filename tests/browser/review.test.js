import assert from "node:assert/strict";
import { it } from "node:test";
import { Mode } from "throng";
import { until } from "../../clients/js/test/support/daemon.js";
import { describeInChromium, MARKUP, PHONE, STEADY, withWorld } from "./fixtures.js";

// Everybody waits for the alarm, and then leaves eastwards through the gate.
const DRILL = `
name: drill
duration: 60
walkable: POLYGON ((0 0, 20 0, 20 8, 0 8, 0 0))
doors:
  - {name: gate, across: [[10, 0], [10, 8]], state: closed}
areas:
  hall: POLYGON ((1 1, 5 1, 5 7, 1 7, 1 1))
  street: POLYGON ((19 0, 20 0, 20 8, 19 8, 19 0))
populations:
  - {name: staff, count: 12, in: hall, on_alarm: [street]}
timeline:
  - {at: 4, do: {open: gate}}
  - {at: 8, do: {alarm: on}}
  - {at: 12, do: {announce: "${MARKUP}"}}
`;

/** The daemon's own world is run 1, and these follow it. */
const record = (daemon, ...args) => daemon.run("run", "world.yaml", ...args);

const sliderOf = (tab) => tab.page.getByRole("slider", { name: "Time" });
const timeOf = async (tab) => Number(await sliderOf(tab).getAttribute("aria-valuenow"));
const pictureOf = (tab, run) => tab.section(`Picture of run ${run}`);
const choosePanel = (tab, name) => tab.page.getByRole("tab", { name }).click();

async function restsAt(tab, timeS) {
  await until(async () => (await timeOf(tab)) === timeS);
  await tab.page.locator(".screen[aria-busy=true]").first().waitFor({ state: "detached" });
}

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

describeInChromium("review", () => {
  it(
    "scrubs a run by its events, the keys and the pointer, and keeps the time in the address",
    withWorld(DRILL, async ({ daemon, open }) => {
      await record(daemon);
      const tab = await open(`${daemon.url}/#run=2`, STEADY);
      const { page } = tab;
      const alarm = pictureOf(tab, 2).getByText("Alarm", { exact: true });
      await tab.sees("12 people");
      const start = await until(() => tab.findColor("--people-0"));
      assert.ok(await tab.findColor("--door-closed"));

      await page.mouse.move(...(await middleOf(page.locator(".lane [data-group=Alarm]"))));
      await tab.sees("The alarm sounds", page.getByRole("tooltip"));
      await page.mouse.down();
      await page.mouse.up();
      const alarmS = await timeOf(tab);
      assert.ok(Math.abs(alarmS - 8) < 0.06, `${alarmS}`);
      await alarm.waitFor();
      await until(async () => !(await tab.findColor("--door-closed")));
      await page.keyboard.press(",");
      await alarm.waitFor({ state: "detached" });
      await page.keyboard.press("o");
      await until(async () => Math.abs((await timeOf(tab)) - 4) < 0.06);
      await page.keyboard.press(",");
      await until(() => tab.findColor("--door-closed"));

      await tab.button("Doors").click();
      await page.locator(".lane [data-group=Doors]").waitFor({ state: "detached" });
      const { x, y, width } = await sliderOf(tab).boundingBox();
      await page.mouse.move(x + 1, y + 5);
      await page.mouse.down();
      await page.mouse.move(x + 0.6 * width, y - 100, { steps: 4 });
      await page.mouse.up();
      const endS = Number(await sliderOf(tab).getAttribute("aria-valuemax"));
      const draggedS = await timeOf(tab);
      assert.ok(Math.abs(draggedS - 0.6 * endS) < 0.1);
      await until(async () => (await tab.findColor("--people-0")).x > start.x + 100);
      await tab.sees(MARKUP, pictureOf(tab, 2));
      await tab.isAccessible();

      await page.waitForURL(`**/#run=2&t=${draggedS}`);
      await page.reload();
      await restsAt(tab, draggedS);
      await sliderOf(tab).press("ArrowLeft");
      await restsAt(tab, Number((draggedS - 1).toFixed(3)));
      await page.getByLabel("Speed", { exact: true }).selectOption("25×");
      await sliderOf(tab).press("Space");
      await restsAt(tab, endS);
      await tab.button("Play").waitFor();
    }),
  );

  it(
    "shows a run's charts, people, events and messages at the playhead, and gives its results",
    withWorld(DRILL, async ({ daemon, open }) => {
      await record(daemon, "--record-rate", "2");
      const tab = await open(`${daemon.url}/#run=2&t=13.15`, STEADY);
      const { page } = tab;
      await restsAt(tab, 13.15);
      await choosePanel(tab, "Messages");
      await tab.sees(MARKUP, tab.section("Messages"));
      await choosePanel(tab, "People");
      await page.getByLabel("Number to inspect").fill("3");
      await page.keyboard.press("Enter");
      await tab.sees("street", tab.section("Inspector"));
      await tab.isAccessible();
      await tab.button("Deselect").click();
      await choosePanel(tab, "Events");
      await tab.section("Events").getByRole("button", { name: "Door gate is open" }).click();
      await tab.section("Events").getByText("The alarm sounds").waitFor({ state: "detached" });

      await choosePanel(tab, "Charts");
      const inside = page.getByRole("figure", { name: "People inside" });
      await tab.sees(/^12$/, inside);
      await inside.locator(".u-over").click();
      const endS = Number(await sliderOf(tab).getAttribute("aria-valuemax"));
      assert.ok(Math.abs((await timeOf(tab)) - endS / 2) < 1);

      const whole = await tab.saved(() => tab.choose("Download", "Trajectories"));
      assert.equal(whole.name, "run-2-drill-trajectories.csv");
      assert.equal(`${whole.bytes}`, (await daemon.run("export", "2", "--out", "-")).stdout);
      await tab.button("Show less time").click();
      const part = await tab.saved(() => tab.choose("Download", "Trajectories"));
      const rows = `${part.bytes}`.replace(/^.*\n/, "");
      assert.ok(!rows.startsWith("0,") && rows.length > 999 && `${whole.bytes}`.includes(rows));

      await tab.button("Verify").click();
      await tab.sees("Run 2 replays exactly");
      await tab.isAccessible();
      await page.keyboard.press("Escape");
      await tab.button("Edit").click();
      await page.waitForURL(/#edit=/);
    }),
  );

  it(
    "puts two runs side by side with one clock and one camera, and compares their figures",
    withWorld(DRILL, async ({ daemon, open }) => {
      await record(daemon);
      await record(daemon, "--set", "populations.staff.count=20", "--set", "duration=10");
      const tab = await open(`${daemon.url}/#run=2&t=9`, STEADY);
      const { page } = tab;
      await tab.button("Compare").click();
      await page.getByRole("link", { name: /^3 drill/ }).click();
      await tab.sees("populations.staff.count=20", pictureOf(tab, 3));
      await restsAt(tab, 9);
      await tab.sees("12 people", pictureOf(tab, 2));
      await tab.sees("20 people", pictureOf(tab, 3));
      await page.getByRole("row", { name: "Entered 12 20 +8" }).waitFor();

      const scales = () =>
        page
          .getByTitle("Scale")
          .evaluateAll((bars) => bars.map((it) => `${it.textContent} ${it.offsetWidth}`));
      const [before] = await scales();
      await page.keyboard.press("+");
      await until(async () => {
        const [left, right] = await scales();
        return left !== before && left === right;
      });
      await page.keyboard.press("End");
      await tab.sees("Ended at 0:10.0", pictureOf(tab, 3));
      await tab.isAccessible();
    }),
  );

  it(
    "follows a run that is being recorded on a phone, and explains one that is not there",
    withWorld(DRILL, async ({ daemon, open }) => {
      const client = await daemon.connect();
      const world = await client.createWorld({ yaml: DRILL }, { mode: Mode.LOCKSTEP });
      const tab = await open(`${daemon.url}/#run=${world.run}`, { ...PHONE, ...STEADY });
      const { page } = tab;
      await tab.sees("Running");
      await client.stepWorld(world.id, 200);
      const mark = page.locator(".lane [data-group=Alarm]");
      await until(async () => (await sliderOf(tab).getAttribute("aria-valuemax")) === "10");
      await mark.waitFor();
      await page.touchscreen.tap(...(await middleOf(mark)));
      await pictureOf(tab, world.run).getByText("Alarm", { exact: true }).waitFor();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
      await tab.isAccessible();

      await page.goto(`${daemon.url}/#run=${world.run},99`);
      await tab.sees("has no run 99");
      await page.getByRole("link", { name: "Go home" }).waitFor();
    }),
  );
});
