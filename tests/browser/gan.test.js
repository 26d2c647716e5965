// From a recording to a crowd that resembles it.
import assert from "node:assert/strict";
import { it } from "node:test";
import { ROOM } from "../../clients/js/test/support/scenarios.js";
import { describeInChromium, drop, STEADY, withWorld } from "./fixtures.js";

const WALKS = Array.from({ length: 24 * 20 }, (_, row) => {
  const [id, step] = [Math.floor(row / 20), row % 20];
  return `${(3 * id + 0.4 * step).toFixed(1)},${id + 1},${0.5 * step},${((id * 7) % 24) / 6}\n`;
});

describeInChromium("generated crowds", () => {
  it(
    "a dropped recording is learned, compared and walked into",
    withWorld(ROOM, async ({ daemon, open }) => {
      const tab = await open(daemon.url, STEADY);
      const { page } = tab;
      await drop(tab, ".home", "walks.csv", `t,id,x,y\n${WALKS.join("")}`);
      await tab.button("Store as a dataset").click();
      await tab.button("Learn its crowd").click();
      await page.getByLabel("Name").fill("mine");
      const [region, picture] = [
        page.locator('[name="set.region"]'),
        page.locator(".region-picture"),
      ];
      await picture.getByRole("button", { name: "Box" }).click();
      await page.keyboard.press("Escape"); // it ends the drawing, and not the form
      await picture.getByRole("button", { name: "Box" }).click();
      const { width, height } = await picture.boundingBox();
      await picture.click({ position: { x: 0.3 * width, y: 0.25 * height } });
      await picture.click({ position: { x: 0.7 * width, y: 0.8 * height } });
      await picture.getByRole("button", { name: "Move region" }).waitFor();
      const [left, top, right, bottom] = (await region.inputValue()).split(",").map(Number);
      assert.ok(0 < left && left < 4 && 6 < right && right < 9 && bottom < 0 && top > 3);
      await region.fill(`${left},5,${right},${bottom}`);
      await tab.isAccessible();
      await page.getByText("Settings", { exact: true }).click();
      await page.locator('[name="set.updates"]').fill("40");
      await page.locator('[name="set.entry_updates"]').fill("30");
      await tab.button("Start training").click();

      await page.getByRole("link", { name: "Open gan:mine@1" }).click();
      await tab.sees("24 of 24 tracks cross the region");
      await tab.sees("The others are the form’s own", tab.section("Settings"));
      assert.doesNotMatch(await tab.section("Settings").textContent(), /-1/);
      await page.getByRole("img", { name: "Generated" }).locator("g g rect").first().waitFor();
      await tab.isAccessible();
      await page.getByRole("combobox", { name: "Density" }).selectOption("5 times as many");
      await tab.button("Walk into it").click();
      await page.waitForURL(/#play=2/);

      const client = await daemon.connect();
      const set = ["populations.crowd.source.density=200"];
      const { id } = await client.createWorld({ bundled: "gan-eth", set }, { paused: true });
      await client.stepWorld(id, 200);
      await page.goto(`${daemon.url}/#world=${id}`);
      await tab.sees(/Turned away for lack of room: [1-9]/);
    }),
  );
});
