import { Role } from "throng";
import { Entry, WorldGone } from "../access/entry.js";
import type { Lobby } from "../state/lobby.js";
import { asSentence } from "./format.js";
import { IconButton, useStore } from "./kit/index.js";
import { Page } from "./page.js";
import { RoutedView } from "./routes.js";

export function App({ lobby }: { lobby: Lobby }) {
  useStore(lobby);
  const { client, refusal, notice } = lobby;
  const admitted = client.welcome && !refusal;
  const grant = client.welcome?.grant;
  // An instructor still has its run.
  const worldGone = grant?.bound && !grant.world && !grant.study && !lobby.may(Role.INSTRUCTOR);
  return (
    <>
      {admitted && !worldGone ? (
        <RoutedView key={lobby.viewNumber} lobby={lobby} />
      ) : (
        <Page title={refusal || admitted ? "Join" : "Not connected"}>
          {admitted ? <WorldGone lobby={lobby} /> : <Entry lobby={lobby} />}
        </Page>
      )}
      <div class="toasts" role="status">
        {client.status === "reconnecting" && lobby.route.view !== "play" && (
          <p class="notice warning">
            <span class="spinner" />
            Connection lost. Reconnecting by itself; check that the server is running.
          </p>
        )}
        {client.storage && lobby.connected && (
          <p class="notice warning">{asSentence(client.storage.message)}</p>
        )}
        {notice && (
          <p class="notice">
            {asSentence(notice)}
            <IconButton icon="close" label="Dismiss" onClick={() => lobby.notify(undefined)} />
          </p>
        )}
      </div>
    </>
  );
}
