import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { it } from "node:test";
import { until } from "../../clients/js/test/support/daemon.js";
import { ROOM } from "../../clients/js/test/support/scenarios.js";
import { describeInChromium, withWorld } from "./fixtures.js";

const SMALL = { viewport: { width: 620, height: 400 } };

describeInChromium("a daemon that is left running", () => {
  it(
    "a participant's page comes back to its avatar after a crash, and after a stop",
    withWorld(ROOM, async ({ daemon, open }) => {
      const tab = await open(`${daemon.url}/#play=1`, SMALL);
      const client = await daemon.connect({ maxRetryS: 0.2 });
      const watch = await client.watch(1);
      await tab.page.getByLabel("Your name").fill("Ada");
      await tab.button("Join").click();
      const { avatar } = await until(() => watch.roster[0]);
      const placeOf = () => {
        const row = watch.crowd.indexOf(avatar);
        return [watch.crowd.xM[row], watch.crowd.yM[row]];
      };
      for (const [index, signal] of ["SIGKILL", "SIGTERM"].entries()) {
        await daemon.settle();
        await daemon.resume(signal);
        await until(() => client.welcome.epoch === index + 1);
        const [x, y] = placeOf();
        await tab.page.keyboard.down("w");
        await until(() => Math.hypot(placeOf()[0] - x, placeOf()[1] - y) > 0.2);
        await tab.page.keyboard.up("w");
      }
      assert.deepEqual(
        watch.roster.map((it) => [it.avatar, it.name]),
        [[avatar, "Ada"]],
      );
      tab.excuseOutage();
    }),
  );

  it(
    "an admin is warned of a locked database, and checks, saves and prunes it",
    withWorld(ROOM, async ({ t, daemon, open }) => {
      await daemon.run("run", "circle");
      const tab = await open(`${daemon.url}/`);
      const shell = spawn("sqlite3", ["throng.db"], { cwd: daemon.folder });
      t.after(() => shell.kill());
      shell.stdin.write(".timeout 60000\nBEGIN EXCLUSIVE;\n");
      await tab.sees("Another program keeps the database locked");
      shell.stdin.end();
      await tab.sees("The database is written as usual again");

      await tab.button("Database…").click();
      await tab.button("Check it").click();
      await tab.sees("It is sound, with 2 runs");
      const { name, bytes } = await tab.saved(() => tab.button("Download a backup").click());
      assert.match(name, /^throng-\d+-\d+\.db$/);
      assert.equal(bytes.toString("latin1", 0, 6), "SQLite");
      await tab.page.getByLabel("Least age").fill("0");
      await tab.page.getByLabel("What to delete").selectOption("The whole runs");
      await tab.button("See what would go").click();
      await tab.sees("This deletes 1 run for good");
      await tab.isAccessible();
      await tab.button("Delete 1 run").click();
      await tab.sees("Deleted 1 run");
    }),
  );
});
