import { useState } from "preact/hooks";
import { IconButton } from "./icon.js";

/** A command line that does what the page is about to, for copying. */
export function Command({ text }: { text: string }) {
  const [copied, setCopied] = useState<string>();
  // Only a secure context has a clipboard. Elsewhere a click selects the whole command.
  const copy = () =>
    navigator.clipboard.writeText(text).then(
      () => setCopied(text),
      () => {},
    );
  return (
    <div class="command">
      <code title="The same from the command line, with the server’s --db">{text}</code>
      {isSecureContext && (
        <IconButton
          quiet
          icon={copied === text ? "check" : "copy"}
          label="Copy the command"
          onClick={copy}
        />
      )}
    </div>
  );
}
