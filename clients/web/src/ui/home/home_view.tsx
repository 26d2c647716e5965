import { useLayoutEffect, useRef } from "preact/hooks";
import { Role } from "throng";
import { InviteButton } from "../../access/invite_dialog.js";
import { editorHref, JOBS_HREF, MODELS_HREF, RECORDING_HREF } from "../../state/address.js";
import { offerFile, PLAN_FILES } from "../../state/handover.js";
import type { Lobby } from "../../state/lobby.js";
import { Button, LinkButton, pickFile, useFileDrop, useShortcuts } from "../kit/index.js";
import { Page } from "../page.js";
import { Datasets } from "./datasets.js";
import { Gallery } from "./gallery.js";
import { Runs } from "./runs.js";
import { isRecording, isTrainedModel } from "./sorting.js";
import { Studies } from "./studies.js";
import { useKeptScroll } from "./use_kept_scroll.js";
import { Worlds } from "./worlds.js";

const NEW_HREF = editorHref({ kind: "new" });

async function placeOf(file: File): Promise<string> {
  if (await isTrainedModel(file)) return MODELS_HREF;
  return (await isRecording(file)) ? RECORDING_HREF : NEW_HREF;
}

async function take(file: File | undefined): Promise<void> {
  if (!file) return;
  // One that cannot be read, such as a folder, gets its error where it is opened.
  const href = await placeOf(file).catch(() => RECORDING_HREF);
  offerFile(file);
  location.assign(href);
}

const loadPlan = () => pickFile(PLAN_FILES).then(take);
const loadRecording = () => pickFile("").then(take);

export function HomeView({ lobby }: { lobby: Lobby }) {
  const instructs = lobby.may(Role.INSTRUCTOR);
  const { dropping, handlers } = useFileDrop(take);
  const home = useRef<HTMLDivElement>(null);
  useKeptScroll(home);
  useLayoutEffect(() => home.current?.focus(), []); // so that the keys scroll it
  const shelves = ["Worlds", "Scenarios", ...(instructs ? ["Runs", "Datasets", "Studies"] : [])];
  const jumps = shelves.map((shelf, index) => (
    <Button
      key={shelf}
      kind="quiet"
      onClick={() => home.current?.querySelectorAll("section")[index].scrollIntoView()}
    >
      {shelf}
    </Button>
  ));
  const takesFiles = instructs && handlers;
  return (
    <Page
      actions={instructs && <InviteButton client={lobby.client} />}
      details={
        <nav class="jumps" aria-label="Parts of Home">
          {jumps}
          {instructs && (
            <LinkButton kind="quiet" href={JOBS_HREF}>
              Jobs
            </LinkButton>
          )}
          {instructs && (
            <LinkButton kind="quiet" href={MODELS_HREF}>
              Models
            </LinkButton>
          )}
        </nav>
      }
    >
      <div ref={home} tabIndex={-1} class={dropping ? "home dropping" : "home"} {...takesFiles}>
        {instructs && <Start />}
        <Worlds lobby={lobby} />
        <Gallery lobby={lobby} />
        {instructs && <Runs lobby={lobby} />}
        {instructs && <Datasets lobby={lobby} />}
        {instructs && <Studies lobby={lobby} />}
      </div>
    </Page>
  );
}

function Start() {
  useShortcuts("Home", [
    { keys: ["O"], does: "Load a plan", run: loadPlan },
    { keys: ["R"], does: "Load a recording", run: loadRecording },
    { keys: ["N"], does: "New scenario", run: () => location.assign(NEW_HREF) },
  ]);
  return (
    <div class="start">
      <div>
        <h2>Simulate a crowd</h2>
        <p>
          Load a floor plan or draw one, place people, and run it.{" "}
          <span class="mouse-only">
            You can also drop a file here: DXF, GeoJSON, WKT, YAML or recorded tracks.
          </span>
        </p>
      </div>
      <Button kind="primary" icon="upload" onClick={loadPlan}>
        Load a plan
      </Button>
      <Button icon="upload" onClick={loadRecording}>
        Load a recording
      </Button>
      <LinkButton icon="plus" href={NEW_HREF}>
        New scenario
      </LinkButton>
    </div>
  );
}
