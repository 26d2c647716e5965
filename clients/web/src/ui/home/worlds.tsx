// The server's worlds, each with a picture of how it is now.
import { useRef } from "preact/hooks";
import { Phase, Role, type WorldInfo } from "throng";
import { worldHref } from "../../state/address.js";
import type { Lobby } from "../../state/lobby.js";
import { formatClock, formatPeople, phaseName } from "../format.js";
import { Badge, Fold, Loading, Section, usePolled } from "../kit/index.js";
import { Picture, useInView } from "./card.js";
import type { Still } from "./thumbnail.js";

const MOST_PICTURED = 5000; // agents; a larger world shows only its plan

export function Worlds({ lobby }: { lobby: Lobby }) {
  const live = lobby.worlds?.filter(({ phase }) => phase !== Phase.ENDED);
  const ended = lobby.worlds?.filter(({ phase }) => phase === Phase.ENDED).reverse() ?? [];
  const tiles = (worlds: WorldInfo[]) => (
    <ul class="tiles">
      {worlds.map((world) => (
        <WorldCard key={world.id} lobby={lobby} world={world} />
      ))}
    </ul>
  );
  return (
    <Section title="Live worlds">
      {!live && <Loading title="Fetching the worlds…" />}
      {live?.length === 0 && (
        <p class="vacant">
          No world is running.{" "}
          {lobby.may(Role.INSTRUCTOR)
            ? "Run a scenario below to start one."
            : "One shows up here as soon as an instructor starts it."}
        </p>
      )}
      {live && live.length > 0 && tiles(live)}
      {ended.length > 0 && (
        <Fold title="Just ended" note={String(ended.length)}>
          {tiles(ended)}
        </Fold>
      )}
    </Section>
  );
}

function WorldCard({ lobby, world }: { lobby: Lobby; world: WorldInfo }) {
  const { id, name, agents, avatars, tick, tickRateHz } = world;
  const card = useRef<HTMLLIElement>(null);
  const inView = useInView(card);
  const last = useRef<Still & { tick: bigint }>();
  const { value: still } = usePolled(
    lobby,
    async (client) => {
      if (!inView || last.current?.tick === tick) return last.current;
      const scene = last.current?.scene ?? (await lobby.sceneOf(id));
      const state = agents <= MOST_PICTURED ? await client.getState(id) : undefined;
      last.current = { scene, agents: state?.agents, tick };
      return last.current;
    },
    [inView, tick],
  );
  return (
    <li ref={card}>
      <a class="tile" href={worldHref(id)}>
        <Picture still={still} />
        <div class="tile-title">
          <h3 class="name">{name}</h3>
          <Badge name={phaseName(world)} />
        </div>
        <p class="hint">
          World {id} · {formatClock(Number(tick) / tickRateHz)} ·{" "}
          {formatPeople(agents + avatars, world.vehicles)}
        </p>
      </a>
    </li>
  );
}
