import assert from "node:assert/strict";
import { it } from "node:test";
import { until } from "../../clients/js/test/support/daemon.js";
import { LOST, STREAM, TOWER } from "../../clients/js/test/support/scenarios.js";
import { describeInChromium, TABLET, withSteppedWorld } from "./fixtures.js";

const hasFact = (tab, name, text) =>
  tab.sees(text, tab.section("Inspector").locator(`dt:text-is("${name}") + dd`));

const isPressed = (tab, name) =>
  tab.page.getByRole("button", { name, exact: true, pressed: true }).waitFor();

const hasPart = (tab, part) => tab.page.waitForURL(({ hash }) => hash.split("&").includes(part));

describeInChromium("the inspector and the charts", () => {
  it(
    "an agent is selected, sent, followed and removed, and the address keeps the view",
    withSteppedWorld(TOWER, async ({ client, id, open, run }) => {
      const tab = await open();
      const { page } = tab;
      await tab.level("second 2").click();
      await page.mouse.click(...(await tab.fromMiddleM(6, 3)));
      await tab.sees("Agent 2", tab.section("Inspector"));
      await hasFact(tab, "Knowledge", "Knows the building");
      await tab.choose("Send", "On the journey out");
      await tab.sees("Agent 2 sets off on out");
      await run(1);
      await hasFact(tab, "Goal", "street");
      await hasFact(tab, "Route", "By upper, then lower");
      await hasFact(tab, "Route", `${(await client.inspect(id, 2)).routeM.toFixed(1)} m`);
      await tab.isAccessible();

      await page.keyboard.press("g");
      for (const part of ["agent=2", "level=second", "camera=follow"]) await hasPart(tab, part);
      await page.reload();
      await isPressed(tab, "Follow");
      await until(async () => (await run(0.25)).agents.surface[1] === 1);
      await tab.showsLevel("first");
      await hasPart(tab, "level=first");
      await run(40);
      await tab.sees("Not in the world at this time");

      await page.keyboard.press("k");
      await tab.sees("Agent 1", tab.section("Inspector"));
      await page.keyboard.press("Delete");
      await page.getByLabel("Number to inspect").waitFor();
      assert.deepEqual((await run(0.05)).agents.id, []);
    }),
  );

  it(
    "it tells what a stranger knows and whom it talks to, and looks through its eyes",
    withSteppedWorld(
      `${LOST}  - {name: local, at: [[31, 10]], on_alarm: cafe}`,
      async ({ client, id, open, run }) => {
        const tab = await open();
        const inspector = tab.section("Inspector");
        await tab.page.getByLabel("Number to inspect").fill("1");
        await tab.page.keyboard.press("Enter");
        await hasFact(tab, "Knowledge", "A stranger");
        await until(async () => (await run(0.25)) && (await client.inspect(id, 1)).conversation);
        await hasFact(tab, "Talk", "Agent 2");
        await run(10);
        await tab.sees(/Agent 2 to Agent 1: +Go \d+ m east/, inspector);
        await hasFact(tab, "Knowledge", "Knows the way to gate");
        const feed = tab.section("Messages");
        await tab.sees("Which way to gate?", feed);

        await tab.button("Eyes").click();
        await isPressed(tab, "3D");
        await hasPart(tab, "camera=eyes");
        await tab.page.keyboard.press("Escape");
        await hasPart(tab, "camera=follow");
      },
    ),
  );

  it(
    "the charts follow the world, and save as a table and as a picture",
    withSteppedWorld(STREAM, async ({ client, id, open, run }) => {
      const tab = await open();
      const chart = (name) => tab.page.getByRole("figure", { name });
      for (const seconds of [3, 9]) {
        const { world } = await run(seconds);
        await tab.sees(new RegExp(`^${world.agents}$`), chart("People inside"));
      }
      await tab.sees(/^1?\d(\.\d+)?$/, chart("Flow"));
      await tab.sees("max", chart("Tick time"));
      await tab.button("Show all stages").click();
      await tab.sees("Finding and avoiding neighbours", tab.page.getByRole("dialog"));
      await tab.isAccessible();
      await tab.page.keyboard.press("Escape");

      const { inside } = await client.getHistory(id);
      const rows = inside.map((people, timeS) => `${timeS},${people}`);
      const expected = ["time (s),inside (people)", ...rows, ""].join("\r\n");
      const save = (as) => tab.saved(() => tab.choose("Save People inside", as));
      await until(async () => String((await save("CSV")).bytes) === expected);
      const { name, bytes } = await save("PNG");
      assert.equal(name, "stream-people-inside.png");
      assert.deepEqual([bytes.readUInt32BE(16), bytes.readUInt32BE(20)], [1600, 900]);

      await tab.button("Enlarge Flow").click();
      await tab.isAccessible();
      await tab.page.keyboard.press("Escape");
      await tab.button("Charts").click();
      await tab.page.reload();
      await tab.watching();
      assert.equal(await chart("Flow").count(), 0);
    }),
  );

  it(
    "the charts never scroll sideways, whatever the window's width",
    withSteppedWorld(TOWER, async ({ open }) => {
      const { page } = await open();
      for (const width of [1080, 1079, 700]) {
        await page.setViewportSize({ width, height: 600 });
        const charts = page.locator(width < 1080 ? ".tabbed .charts" : ".drawer .charts");
        await charts.getByRole("figure", { name: "Mean speed" }).waitFor();
        await until(() => charts.evaluate((it) => it.scrollWidth <= it.clientWidth));
      }
    }),
  );

  it(
    "on a tablet, a tap on somebody brings the inspector forward",
    withSteppedWorld(TOWER, async ({ open }) => {
      const tab = await open({ ...TABLET, colorScheme: "dark" });
      await tab.page.getByRole("figure", { name: "People inside" }).waitFor();
      await tab.level("second 2").tap();
      await tab.page.touchscreen.tap(...(await tab.fromMiddleM(6, -3)));
      await hasFact(tab, "Place", "x 13.0 m, y 1.0 m on second");
      await tab.isAccessible();
    }),
  );
});
