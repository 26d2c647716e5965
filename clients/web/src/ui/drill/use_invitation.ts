// The invitation that a lobby shows. The server tells a link and a code only once, and a new code
// ends the last, so the tab keeps them: a reload must not spoil what the class is typing.

import { useEffect, useState } from "preact/hooks";
import { type Client, type Invitation, Role, TokenStatus } from "throng";
import type { Lobby } from "../../state/lobby.js";
import { recallInTab, rememberInTab } from "../../state/preferences.js";
import { usePolled } from "../kit/index.js";

const KEY = "invitation";

interface Kept {
  world: string;
  token: string;
  invitation: Invitation;
}

function nameOf(client: Client, world: number): string {
  return `${client.welcome?.serverId} ${world}`;
}

function keep(client: Client, world: number, invitation: Invitation): Invitation {
  const kept: Kept = {
    world: nameOf(client, world),
    token: String(invitation.info?.id),
    invitation: { ...invitation, info: undefined },
  };
  rememberInTab(KEY, kept);
  return invitation;
}

async function obtain(client: Client, world: number): Promise<Invitation> {
  const kept = recallInTab<Kept>(KEY);
  const tokens = kept?.world === nameOf(client, world) ? await client.tokens.list() : [];
  const info = tokens.find(
    (it) => String(it.id) === kept?.token && it.status === TokenStatus.VALID,
  );
  if (kept && info) return { ...kept.invitation, info };
  return keep(
    client,
    world,
    await client.tokens.create(Role.PARTICIPANT, { world, label: "Lobby" }),
  );
}

/** `renew` gives it a new code, or replaces it if it has `ended`. */
export function useInvitation(lobby: Lobby, world: number) {
  const { client, connected } = lobby;
  const [{ invitation, error }, setOutcome] = useState<{ invitation?: Invitation; error?: Error }>(
    {},
  );
  const settle = (made: Promise<Invitation>) =>
    made.then(
      (invitation) => setOutcome({ invitation }),
      (error) => setOutcome({ error }),
    );
  useEffect(() => {
    if (connected && !invitation) void settle(obtain(client, world));
  }, [connected]);
  const id = invitation?.info?.id;
  const { value: tokens } = usePolled(lobby, () => client.tokens.list());
  const ended = tokens?.some((it) => it.id === id && it.status !== TokenStatus.VALID) ?? false;
  const renew = () =>
    settle(
      id === undefined || ended
        ? obtain(client, world)
        : client.tokens.reissue(id).then((fresh) => keep(client, world, fresh)),
    );
  return { invitation, error, ended, renew };
}
