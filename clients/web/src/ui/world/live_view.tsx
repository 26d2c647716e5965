import { useEffect, useMemo, useState } from "preact/hooks";
import { ConnectionError, Role, type Watch } from "throng";
import { InviteButton } from "../../access/invite_dialog.js";
import { SharedReplay } from "../../debrief/shared_view.js";
import { Viewport } from "../../stage/index.js";
import { LiveShow } from "../../stage/live_show.js";
import { HOME_HREF, measureHref, playHref } from "../../state/address.js";
import type { Lobby } from "../../state/lobby.js";
import type { Visit } from "../../state/visit.js";
import { Welcome } from "../drill/welcome.js";
import { formatClock, formatPeople, phaseName } from "../format.js";
import {
  Badge,
  Failure,
  IconButton,
  LinkButton,
  Loading,
  Split,
  useMedia,
  useStore,
} from "../kit/index.js";
import { Page } from "../page.js";
import { TalkCards } from "../talk/talk_cards.js";
import { useSightAddress } from "../use_sight_address.js";
import { Alerts } from "./alerts.js";
import { Banner } from "./banner.js";
import { ChartDrawer } from "./charts.js";
import { Dock } from "./dock.js";
import { Panels } from "./panels.js";
import { Transport } from "./transport.js";

/** What the parts of an open world are given. */
export interface WorldProps {
  lobby: Lobby;
  visit: Visit;
  watch: Watch;
}

const NARROW = "(max-width: 1079px)";

export function LiveView({ lobby }: { lobby: Lobby }) {
  const { visit } = lobby;
  useStore(visit);
  // The plan would show a participant all that the drill keeps from them.
  const plays = visit?.watch?.scene.drill && lobby.client.welcome?.role === Role.PARTICIPANT;
  useEffect(() => {
    if (plays) location.replace(playHref(visit.id));
  }, [plays]);
  if (visit?.watch && !plays)
    return <OpenWorld key={visit} {...{ lobby, visit }} watch={visit.watch} />;
  // The lobby opens the world again after a failure of the connection.
  const refused = visit?.failure && !(visit.failure instanceof ConnectionError);
  return (
    <Page title="World">
      {refused ? (
        <Failure title={`World ${visit.id} cannot be shown`} error={visit.failure}>
          <p>Home has the worlds that are live, and the runs of those that have ended.</p>
          <LinkButton kind="primary" href={HOME_HREF}>
            Go home
          </LinkButton>
        </Failure>
      ) : (
        <Loading title="Opening the world…" />
      )}
    </Page>
  );
}

function OpenWorld(props: WorldProps) {
  const { lobby, visit, watch } = props;
  const narrow = useMedia(NARROW);
  useSightAddress(visit.sight, watch.scene);
  const { info } = watch;
  const [wantsPlan, setWantsPlan] = useState(false);
  useStore(visit.sight);
  const needsPlan = Boolean(visit.aim || visit.sight.person || visit.sight.spot);
  useEffect(() => {
    if (needsPlan) setWantsPlan(true);
  }, [visit.aim, visit.sight.person, visit.sight.spot]);
  const hosts = visit.inLobby && lobby.may(Role.INSTRUCTOR);
  const inviting = hosts && !wantsPlan;
  return (
    <Page
      title={info.name}
      details={<Details {...props} />}
      actions={
        lobby.may(Role.INSTRUCTOR) && (
          <>
            {hosts && (
              <IconButton
                worded
                icon="layers"
                label="Plan"
                pressed={wantsPlan}
                onClick={() => setWantsPlan(!wantsPlan)}
              />
            )}
            <Transport {...props} />
            {info.run !== 0n && !visit.inLobby && (
              <IconButton
                worded
                icon="ruler"
                label="Measure"
                onClick={() => location.assign(measureHref(`run:${info.run}`))}
              />
            )}
            <InviteButton
              client={lobby.client}
              world={info.id}
              teams={watch.scene.drill?.teams.map(({ name }) => name)}
            />
          </>
        )
      }
    >
      <Split name="world" sized="second" initialPx={340}>
        {inviting ? <Welcome {...props} /> : <Picture {...props} narrow={narrow} />}
        <Panels {...props} narrow={narrow} projected={inviting} />
      </Split>
    </Page>
  );
}

function Picture({ narrow, ...props }: WorldProps & { narrow: boolean }) {
  const { lobby, visit, watch } = props;
  const { info } = watch;
  const show = useMemo(() => new LiveShow(visit, watch), [visit, watch]);
  return (
    <div class="world">
      <div class={visit.alarm ? "stage alarmed" : "stage"}>
        <Viewport
          show={show}
          sight={visit.sight}
          keys="window"
          alerts={<Alerts {...{ lobby, visit, watch }} />}
        >
          <div class="foot">
            <TalkCards visit={visit} />
            <Dock lobby={lobby} visit={visit} info={info} />
          </div>
        </Viewport>
        <div class="notices">
          <Banner visit={visit} />
        </div>
        {info.replay && !lobby.may(Role.INSTRUCTOR) && (
          <SharedReplay client={lobby.client} watch={watch} own={visit.avatar?.id} />
        )}
      </div>
      {!narrow && <ChartDrawer {...props} />}
    </div>
  );
}

function Details({ lobby, visit, watch }: WorldProps) {
  const phase = visit.inLobby ? "Lobby" : phaseName(watch.info);
  return (
    <>
      <Badge name={lobby.connected ? phase : "Offline"} />
      <time title={`Tick ${visit.tick}`}>{formatClock(visit.tick / watch.info.tickRateHz, 1)}</time>
      <span>{formatPeople(visit.headCount, visit.vehicleCount)}</span>
    </>
  );
}
