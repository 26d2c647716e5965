import { useState } from "preact/hooks";
import { type Client, type Invitation, Role, type TokenOptions, TokenStatus } from "throng";
import {
  Button,
  Dialog,
  Failure,
  Field,
  IconButton,
  Select,
  useAttempt,
  usePolled,
} from "../ui/kit/index.js";
import { InvitationCard } from "./invitation_card.js";
import { TokenList } from "./token_list.js";
import { ROLE_NAMES } from "./words.js";

const HOUR_S = 3600;
const LIFETIMES = [
  [HOUR_S, "1 hour"],
  [8 * HOUR_S, "8 hours"],
  [24 * HOUR_S, "1 day"],
  [7 * 24 * HOUR_S, "1 week"],
  [30 * 24 * HOUR_S, "30 days"],
] as const;

interface Props {
  client: Client;
  /** That invitations are bound to, unless the user says otherwise. */
  world?: number;
  /** That they are always bound to. */
  study?: number;
  /** The names of that world's teams. */
  teams?: readonly string[];
}

/** For instructors and admins. */
export function InviteButton(props: Props) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <IconButton worded icon="invite" label="Invite" onClick={() => setOpen(true)} />
      {open && <InviteDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function InviteDialog({ onClose, ...props }: Props & { onClose(): void }) {
  const { client } = props;
  const [shown, setShown] = useState<Invitation>();
  const { busy, attempt: run, failure } = useAttempt();
  const connected = client.status === "connected";
  const tokens = usePolled({ client, connected }, () => client.tokens.list());
  const attempt = (action: () => Promise<unknown>) => run(action).then(tokens.refresh);
  const show = (id: bigint) => attempt(() => client.tokens.reissue(id).then(setShown));
  const shownId = shown?.info?.id;
  const ended = tokens.value?.some((it) => it.id === shownId && it.status !== TokenStatus.VALID);

  return (
    <Dialog title="Invite people" size="medium" onClose={onClose}>
      <div class="invite">
        <InviteForm
          {...props}
          disabled={busy || !connected}
          onSubmit={(...terms) => attempt(() => client.tokens.create(...terms).then(setShown))}
        />
        {failure}
        {tokens.error && <Failure title="The invitations cannot be listed" error={tokens.error} />}
        {shown && shownId !== undefined && !ended && (
          <InvitationCard invitation={shown} onNewCode={() => show(shownId)} />
        )}
        {tokens.value && (
          <TokenList
            tokens={tokens.value}
            own={client.welcome?.grant?.id}
            onShow={show}
            onRevoke={(id) => attempt(() => client.tokens.revoke(id))}
          />
        )}
      </div>
    </Dialog>
  );
}

interface FormProps extends Props {
  disabled: boolean;
  onSubmit(role: Role, options: TokenOptions): void;
}

function InviteForm({ client, world, study, teams = [], disabled, onSubmit }: FormProps) {
  const [role, setRole] = useState<Role>(Role.PARTICIPANT);
  const [bound, setBound] = useState(true);
  const [team, setTeam] = useState("");
  const [label, setLabel] = useState("");
  const [lifetimeS, setLifetimeS] = useState<number>(8 * HOUR_S);
  const roles = ROLE_NAMES.filter(([each]) => each <= (client.welcome?.role ?? Role.VIEWER));
  const hasTeams = role === Role.PARTICIPANT && teams.length > 0;
  const submit = (event: Event) => {
    event.preventDefault();
    onSubmit(role, {
      world: bound ? world : undefined,
      study,
      team: hasTeams ? team : "",
      label: label.trim(),
      lifetimeS,
    });
  };
  const places = [
    [true, "This world"],
    [false, "All worlds"],
  ] as const;
  const teamNames = [["", "Any"] as const, ...teams.map((name) => [name, name] as const)];
  return (
    <form class="terms" onSubmit={submit}>
      <Field label="Role">
        <Select label="Role" options={roles} value={role} onChange={setRole} />
      </Field>
      {world !== undefined && !client.welcome?.grant?.bound && (
        <Field label="For">
          <Select<boolean> label="For" options={places} value={bound} onChange={setBound} />
        </Field>
      )}
      {hasTeams && (
        <Field label="Team">
          <Select label="Team" options={teamNames} value={team} onChange={setTeam} />
        </Field>
      )}
      <Field label="Lasts">
        <Select<number>
          label="Lasts"
          options={LIFETIMES}
          value={lifetimeS}
          onChange={setLifetimeS}
        />
      </Field>
      <Field label="Label">
        <input
          type="text"
          placeholder="Optional"
          maxLength={40}
          value={label}
          onInput={({ currentTarget }) => setLabel(currentTarget.value)}
        />
      </Field>
      <Button type="submit" kind="primary" disabled={disabled}>
        Create invitation
      </Button>
    </form>
  );
}
