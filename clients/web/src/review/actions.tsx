// What can be done with the open runs as wholes.
import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { DebriefActions } from "../debrief/review_parts.js";
import { editorHref, measureHref, reviewHref, worldHref } from "../state/address.js";
import { formatClock, formatStart } from "../ui/format.js";
import {
  Dialog,
  IconButton,
  Menu,
  MenuItem,
  Popover,
  SearchField,
  usePolled,
  useStore,
} from "../ui/kit/index.js";
import { downloadItems } from "./downloads.js";
import { ParticipantsDialog } from "./participants.js";
import type { ReviewProps } from "./review_view.js";
import { ticksIn } from "./span.js";
import { Verification } from "./verification.js";

const OFFERED = 8;

export function Actions(props: ReviewProps) {
  const { lobby, review } = props;
  const { shows, span, client } = review;
  const [verifying, setVerifying] = useState(false);
  const [listing, setListing] = useState(false);
  const peopled = [review.show, ...shows].find((it) => it.playback.recorded.participants.length);
  useStore(span);
  const disabled = !lobby.connected;
  const [first, second] = shows.map(({ run }) => `run:${run}`);
  const part = `${formatClock(span.fromS)} to ${formatClock(span.toS)}, as on the timeline`;
  return (
    <>
      <DebriefActions {...props} />
      <IconButton
        worded
        icon="ruler"
        label="Measure"
        onClick={() => location.assign(measureHref(first, second))}
      />
      <Popover worded icon="compare" label="Compare" disabled={disabled}>
        <Others {...props} />
      </Popover>
      <Menu worded icon="download" label="Download" disabled={disabled}>
        {shows.map(({ label, playback: { info } }, run) => (
          <Fragment key={run}>
            {run > 0 && <hr />}
            <p class="hint menu-heading" role="presentation">
              {label}
              {ticksIn(span, info) && `, from ${part}`}
            </p>
            {downloadItems(lobby, info, ticksIn(span, info))}
          </Fragment>
        ))}
      </Menu>
      <IconButton
        worded
        icon="check"
        label="Verify"
        disabled={disabled}
        onClick={() => setVerifying(true)}
      />
      {peopled && (
        <IconButton
          worded
          icon="person"
          label="Participants"
          disabled={disabled}
          onClick={() => setListing(true)}
        />
      )}
      <Edit {...props} />
      {listing && peopled && (
        <ParticipantsDialog lobby={lobby} run={peopled.run} onClose={() => setListing(false)} />
      )}
      {verifying && (
        <Dialog title="Verify" onClose={() => setVerifying(false)}>
          {shows.map(({ playback: { info } }, run) => (
            <Verification key={run} {...{ client, info }} />
          ))}
        </Dialog>
      )}
    </>
  );
}

function Edit({ review: { shows } }: ReviewProps) {
  const edit = (run: bigint) => location.assign(editorHref({ kind: "run", run }));
  if (shows.length === 1) {
    return <IconButton worded icon="edit" label="Edit" onClick={() => edit(shows[0].run)} />;
  }
  return (
    <Menu worded icon="edit" label="Edit">
      {shows.map(({ label, run }, index) => (
        <MenuItem key={index} onClick={() => edit(run)}>
          {label}
        </MenuItem>
      ))}
    </Menu>
  );
}

/** The runs that the first can be put beside. The time stays as it is. */
function Others({ lobby, review: { shows, playhead } }: ReviewProps) {
  const [first] = shows;
  const [name, setName] = useState("");
  const { value, error } = usePolled(
    lobby,
    (client) => client.runs.list({ limit: OFFERED + shows.length, name: name.trim() }),
    [name],
  );
  const others = value?.runs.filter(({ run }) => shows.every((show) => show.run !== run)).reverse();
  const hrefOf = (...runs: bigint[]) => `${reviewHref(...runs)}&t=${playhead.timeS.toFixed(2)}`;
  return (
    <div class="other-runs">
      <SearchField label="Find a run by its name" value={name} onInput={setName} />
      {error && <p class="hint">The runs cannot be listed: {error.message}.</p>}
      {others?.length === 0 && (
        <p class="hint">No other run. Start this scenario again with a change, and come back.</p>
      )}
      <div>
        {others?.slice(0, OFFERED).map(({ run, name, started }) => (
          <a key={run} class="row" href={hrefOf(first.run, run)}>
            <span class="hint">{String(run)}</span> <span class="name">{name}</span>{" "}
            <span class="hint">{formatStart(started)}</span>
          </a>
        ))}
        {shows.length > 1 && <hr />}
        {shows.length > 1 &&
          shows.map(({ run }, index) => (
            <a key={index} class="row" href={hrefOf(run)}>
              Only run {String(run)}
            </a>
          ))}
      </div>
    </div>
  );
}

/** A link to the world of a run that is still being recorded, if it is on this server. */
export function LiveLink({ lobby, review: { shows } }: ReviewProps) {
  const [{ run, playback }] = shows;
  const world = playback.growing && lobby.worlds?.find((it) => it.run === run);
  return world ? <a href={worldHref(world.id)}>Watch it live</a> : null;
}
