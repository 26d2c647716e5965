// A recorded run to scrub through, or two side by side.

import { useEffect, useState } from "preact/hooks";
import { ConnectionError, signalChannelsOf } from "throng";
import { Flags, Lineage } from "../debrief/review_parts.js";
import { UsedModels } from "../models/used_models.js";
import { HOME_HREF } from "../state/address.js";
import { countVehicles } from "../state/counts.js";
import type { Lobby } from "../state/lobby.js";
import { capitalize, formatPeople } from "../ui/format.js";
import { Badge, Button, Failure, LinkButton, Loading, Split, useStore } from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { useSightAddress } from "../ui/use_sight_address.js";
import { Actions, LiveLink } from "./actions.js";
import { Panels } from "./panels.js";
import { Review } from "./review.js";
import { Screen } from "./screen.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";

export interface ReviewProps {
  lobby: Lobby;
  review: Review;
}

export function ReviewView({ lobby, runs }: { lobby: Lobby; runs: bigint[] }) {
  const [opened, setOpened] = useState<Review | Error>();
  const [attempt, setAttempt] = useState(0);
  const { client } = lobby;
  useEffect(() => {
    let left = false;
    setOpened(undefined);
    const opening = Review.open(client, runs).catch((error: Error) => error);
    void opening.then((outcome) => {
      if (left) return;
      // The next attempt waits for the connection to mend.
      const wasCut = outcome instanceof ConnectionError && client.status !== "closed";
      if (wasCut) setAttempt(attempt + 1);
      else setOpened(outcome);
    });
    return () => {
      left = true;
      void opening.then((outcome) => outcome instanceof Review && outcome.close());
    };
  }, [client, attempt]);

  if (opened instanceof Review) return <OpenReview key={opened} lobby={lobby} review={opened} />;
  const title = `${runs.length > 1 ? "Runs" : "Run"} ${runs.join(" and ")}`;
  return (
    <Page title={title}>
      {opened ? (
        <Failure title={`${title} cannot be shown`} error={opened}>
          <p>Home lists the runs that this server has.</p>
          <div class="actions">
            <Button onClick={() => setAttempt(attempt + 1)}>Try again</Button>
            <LinkButton kind="primary" href={HOME_HREF}>
              Go home
            </LinkButton>
          </div>
        </Failure>
      ) : (
        <Loading title="Opening the recording…" />
      )}
    </Page>
  );
}

function OpenReview(props: ReviewProps) {
  const { review } = props;
  const { shows, outlooks } = review;
  // A sight that two runs share starts on the signals of either.
  const signalling = review.linked && shows.find(({ scene }) => signalChannelsOf(scene) > 0);
  useSightAddress(outlooks[0].sight, (signalling || shows[0]).scene);
  const names = new Set(shows.map(({ playback }) => playback.info.name));
  return (
    <Page
      title={[...names].join(" and ")}
      details={<Details {...props} />}
      actions={<Actions {...props} />}
    >
      <div class="review">
        <Split name="review" sized="second" initialPx={360}>
          <div class="screens">
            {shows.map((_, index) => (
              <Screen key={index} {...{ review, index }} />
            ))}
          </div>
          <Panels review={review} />
        </Split>
        <section class="timeline" aria-label="Timeline">
          <Transport {...props} />
          <Flags review={review} />
          <Timeline review={review} />
        </section>
      </div>
    </Page>
  );
}

function Details(props: ReviewProps) {
  const { shows } = props.review;
  useStore(props.review);
  if (shows.length > 1) return <span>Runs {shows.map(({ run }) => run).join(" and ")}</span>;
  const [{ label, scene, playback }] = shows;
  return (
    <>
      <span>{label}</span>
      <Badge name={capitalize(playback.info.status)} />
      {!playback.missing && (
        <span>{formatPeople(playback.crowd.count, countVehicles(scene, playback.crowd))}</span>
      )}
      <Lineage info={playback.info} />
      <UsedModels info={playback.info} />
      <LiveLink {...props} />
    </>
  );
}
