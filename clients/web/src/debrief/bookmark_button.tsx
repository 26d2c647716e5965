// Naming a moment, to find it again on the timeline and to rewind to it.
import { useState } from "preact/hooks";
import type { Client, Source } from "throng";
import { formatClock } from "../ui/format.js";
import { Button, Dialog, IconButton, useAttempt } from "../ui/kit/index.js";
import { type Moment, presentOf } from "./moment.js";
import { MomentButton } from "./moment_button.js";
import { setBookmark, useBookmarks } from "./use_bookmarks.js";

const NAME_BYTES = 64;

interface Props {
  client: Client;
  source: Source;
  /** By default the present. */
  find?(): Moment;
}

export function BookmarkButton({ client, source, find }: Props) {
  return (
    <MomentButton
      icon="bookmark"
      label="Bookmark"
      shortcut="Shift+B"
      find={find ?? (() => presentOf(client, source))}
      dialog={(moment, onClose) => <BookmarkDialog {...moment} onClose={onClose} />}
    />
  );
}

function BookmarkDialog(props: Moment & { onClose(): void }) {
  const { client, source, tick, tickRateHz, onClose } = props;
  const bookmarks = useBookmarks(client, source);
  const { busy, attempt, failure } = useAttempt();
  const [name, setName] = useState("");
  const clock = (at: bigint) => formatClock(Number(at) / tickRateHz, 1);
  const usual =
    bookmarks.find((it) => it.tick === tick)?.name ?? `Bookmark ${bookmarks.length + 1}`;
  const submit = (event: Event) => {
    event.preventDefault();
    void attempt(() => setBookmark(client, source, name.trim() || usual, tick).then(onClose));
  };
  return (
    <Dialog title={`Bookmark ${clock(tick)}`} onClose={onClose}>
      <form class="bookmark-form" onSubmit={submit}>
        <input
          aria-label="Name"
          placeholder={usual}
          maxLength={NAME_BYTES}
          autocomplete="off"
          value={name}
          onInput={({ currentTarget }) => setName(currentTarget.value)}
        />
        <Button type="submit" kind="primary" disabled={busy}>
          Set bookmark
        </Button>
      </form>
      {failure}
      <ul class="bookmark-list">
        {bookmarks.map((it) => (
          <li key={it.tick}>
            <time>{clock(it.tick)}</time>
            <bdi class="name">{it.name}</bdi>
            <IconButton
              quiet
              icon="trash"
              label={`Remove ${it.name}`}
              onClick={() => attempt(() => setBookmark(client, source, "", it.tick))}
            />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
