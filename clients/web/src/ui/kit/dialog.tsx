import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./buttons.js";
import { IconButton } from "./icon.js";

interface DialogProps {
  title: string;
  size?: "medium" | "large";
  /** What goes beside the button that closes it. */
  tools?: ComponentChildren;
  onClose(): void;
  children: ComponentChildren;
}

/** Modal, and open for as long as it is rendered. */
export function Dialog({ title, size, tools, onClose, children }: DialogProps) {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close(); // which gives the focus back
  }, []);
  return (
    <dialog ref={element} class={size} aria-labelledby={titleId} onClose={onClose}>
      <h2 id={titleId}>{title}</h2>
      <div class="dialog-body">{children}</div>
      <div class="dialog-tools">
        {tools}
        <IconButton quiet icon="close" label="Close" onClick={onClose} />
      </div>
    </dialog>
  );
}

interface ConfirmProps {
  title: string;
  /** The words on the button that does it. */
  action: string;
  onConfirm(): void;
  /** Called whatever the answer. */
  onClose(): void;
  children: ComponentChildren;
}

export function Confirm({ title, action, onConfirm, onClose, children }: ConfirmProps) {
  const confirm = () => {
    onClose();
    onConfirm();
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <p>{children}</p>
      <div class="actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="primary" onClick={confirm}>
          {action}
        </Button>
      </div>
    </Dialog>
  );
}
