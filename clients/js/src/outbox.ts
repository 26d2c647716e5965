// What a session has said and may have to say again: its unanswered requests and, in their places
// between those, the inputs that still count. Sent again in order, they have the same effect.
import type { MessageInitShape } from "@bufbuild/protobuf";
import { ThrongError } from "./errors.js";
import { encode } from "./link.js";
import { ErrorCode, type Limits, type RequestSchema, type Response } from "./protocol.js";

export type RequestBody = MessageInitShape<typeof RequestSchema>["body"];
type Reply = Response["body"];
type ReplyOf<Kind> = NonNullable<Extract<Reply, { case: Kind }>["value"]>;

/** Makes a request, and resolves to its answer, which must be of that kind. */
export type Ask = <Kind extends Reply["case"]>(
  body: RequestBody,
  kind: Kind,
) => Promise<ReplyOf<Kind>>;

/** Encodes an input. It is called for each sending, since each needs a new number. */
type InputWriter = () => Uint8Array;

interface Inputs {
  sent: Map<object, InputWriter>; // by avatar
  unsent: Map<object, InputWriter>;
}

interface Pending {
  id: number;
  message: Uint8Array;
  before: Inputs;
  state: "new" | "sent" | "unsure"; // unsure: sent on a connection that has since dropped
  answer(reply: Reply): void;
  reject(error: Error): void;
}

const noInputs = (): Inputs => ({ sent: new Map(), unsent: new Map() });

export class Outbox {
  readonly ask: Ask = (body, kind) => this.request(body, kind, (value) => value);
  readonly #send: (message: Uint8Array) => void;
  #limits: Limits | undefined; // while connected
  #pending: Pending[] = [];
  #latest = noInputs(); // those after the last request
  #lastId: number;
  #closed: Error | undefined;

  constructor(send: (message: Uint8Array) => void, lastId = 0) {
    this.#send = send;
    this.#lastId = lastId;
  }

  /** `accept` runs before the next message is read, which code after an `await` may not. */
  request<Kind extends Reply["case"], Result>(
    body: RequestBody,
    kind: Kind,
    accept: (value: ReplyOf<Kind>) => Result,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw this.#closed;
      const answer = (reply: Reply): void => {
        if (reply.case === kind) resolve(accept(reply.value as ReplyOf<Kind>));
        else if (reply.case === "error") reject(new ThrongError(reply.value));
        else reject(new Error(`the server answered ${body?.case} with ${reply.case ?? "nothing"}`));
      };
      const id = ++this.#lastId;
      const message = encode({ case: "request", value: { id: BigInt(id), body } });
      this.#pending.push({ id, message, before: this.#latest, state: "new", answer, reject });
      this.#latest = noInputs();
      this.#flush();
    });
  }

  input(avatar: object, write: InputWriter): void {
    this.#latest.sent.delete(avatar);
    this.#latest.unsent.set(avatar, write);
    this.#flush();
  }

  forgetInputs(avatar: object): void {
    for (const inputs of this.#allInputs()) {
      inputs.sent.delete(avatar);
      inputs.unsent.delete(avatar);
    }
  }

  answer(response: Response): void {
    const request = this.#pending.find(({ id }) => id === Number(response.id));
    if (!request) return;
    this.#remove(request);
    request.answer(response.body);
    this.#flush();
  }

  connected(limits: Limits | undefined): void {
    this.#limits = limits;
    this.#flush();
  }

  /** The server stops the avatars of a dropped connection, so their inputs go again too. */
  disconnected(): void {
    this.#limits = undefined;
    for (const request of this.#pending) if (request.state === "sent") request.state = "unsure";
    for (const inputs of this.#allInputs()) {
      inputs.unsent = new Map([...inputs.sent, ...inputs.unsent]);
      inputs.sent.clear();
    }
  }

  /** Rejects every request, or only those that the server may have seen. */
  abandon(which: "all" | "unsure", cause: Error): void {
    for (const request of this.#pending.filter(({ state }) => which === "all" || state === which)) {
      this.#remove(request);
      request.reject(cause);
    }
  }

  close(cause: Error): void {
    this.#closed = cause;
    this.#limits = undefined;
    this.abandon("all", cause);
  }

  #allInputs(): Inputs[] {
    return [...this.#pending.map(({ before }) => before), this.#latest];
  }

  // The inputs before it join those after it, where the later one of an avatar wins.
  #remove(request: Pending): void {
    const index = this.#pending.indexOf(request);
    this.#pending.splice(index, 1);
    const next = this.#pending[index]?.before ?? this.#latest;
    for (const part of ["sent", "unsent"] as const) {
      for (const [avatar, write] of request.before[part]) {
        if (!next.sent.has(avatar) && !next.unsent.has(avatar)) next[part].set(avatar, write);
      }
    }
  }

  #flush(): void {
    const limits = this.#limits;
    if (!limits) return;
    for (let i = 0; i < this.#pending.length; ) {
      const request = this.#pending[i];
      // The server remembers only so many answers, and must have them all if we ask again.
      if (request.id - this.#pending[0].id >= limits.pendingRequests) return;
      if (request.message.length > limits.messageBytes) {
        // The server would hang up on it, at every retry.
        const message = `the request is ${request.message.length} bytes; the server takes ${limits.messageBytes}`;
        this.#remove(request);
        request.reject(new ThrongError({ code: ErrorCode.LIMIT, message }));
        continue;
      }
      this.#flushInputs(request.before);
      if (request.state !== "sent") this.#send(request.message);
      request.state = "sent";
      i++;
    }
    this.#flushInputs(this.#latest);
  }

  #flushInputs(inputs: Inputs): void {
    for (const [avatar, write] of inputs.unsent) {
      this.#send(write());
      inputs.sent.set(avatar, write);
    }
    inputs.unsent.clear();
  }
}
