import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { it } from "node:test";
import { ROOM } from "../../clients/js/test/support/scenarios.js";
import { describeInChromium, withWorld } from "./fixtures.js";

/** Runs in a page: whether a WebSocket opens, and whether the metrics can be read. */
async function reach(url) {
  const socket = new WebSocket(url.replace("http", "ws"));
  const connects = await new Promise((resolve) => {
    socket.onopen = () => resolve(true);
    socket.onclose = () => resolve(false);
  });
  socket.close();
  const reads = await fetch(`${url}/metrics`).then(
    () => true,
    () => false,
  );
  return { connects, reads };
}

describeInChromium("a page from another origin", () => {
  it(
    "gets in only once that origin is allowed",
    withWorld(ROOM, async ({ daemon, open }) => {
      const site = createServer((_, response) => {
        response.setHeader("Content-Type", "text/html");
        response.end(
          '<title>Elsewhere</title><iframe sandbox="allow-scripts" srcdoc="-"></iframe>',
        );
      });
      await once(site.listen(0, "127.0.0.1"), "listening");
      try {
        const origin = `http://127.0.0.1:${site.address().port}`;
        const tab = await open(origin);
        const sandboxed = tab.page.frames()[1]; // whose origin is "null"
        const shutOut = { connects: false, reads: false };
        assert.deepEqual(await tab.page.evaluate(reach, daemon.url), shutOut);
        assert.deepEqual(await sandboxed.evaluate(reach, daemon.url), shutOut);

        await daemon.stop();
        await daemon.start("world.yaml", "--allow-origin", origin);
        assert.deepEqual(await tab.page.evaluate(reach, daemon.url), {
          ...shutOut,
          connects: true,
        });
        assert.deepEqual(await sandboxed.evaluate(reach, daemon.url), shutOut);
        tab.problems = []; // Chromium logs each refusal
      } finally {
        site.closeAllConnections();
        site.close();
      }
    }),
  );
});
