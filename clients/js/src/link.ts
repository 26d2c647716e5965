// One socket at a time to a server: the greeting, the heartbeat, and trying again when it fails.
import { create, fromBinary, type MessageInitShape, toBinary } from "@bufbuild/protobuf";
import { localTimeS, ServerClock } from "./clock.js";
import { ConnectionError, ThrongError } from "./errors.js";
import type { KeyValues } from "./memory.js";
import {
  ClientMessageSchema,
  ErrorCode,
  PROTOCOL_VERSION,
  type Role,
  type ServerMessage,
  ServerMessageSchema,
  type Welcome,
} from "./protocol.js";

/** What the library needs of a WebSocket. The browser's has it, and so has that of `ws`. */
export interface Socket {
  binaryType: string;
  readonly readyState: number;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  addEventListener(type: "open" | "close" | "error", listener: (event: object) => void): void;
  send(data: Uint8Array): void;
  close(code: number): void;
  terminate?(): void;
}

export interface ConnectOptions {
  /** Where the server needs one. */
  token?: string;
  /** The short code of an invitation, in place of a token. The welcome then has the token. */
  code?: string;
  /** A lower role than the token allows. */
  role?: Role;
  /** In place of the browser's, or in Node.js that of the package `ws`. */
  WebSocket?: new (
    url: string,
  ) => Socket;
  /** The time between pings; 2 s by default. Four without any answer mean a dead link. */
  heartbeatS?: number;
  /** The longest wait between attempts to reconnect; 5 s by default. */
  maxRetryS?: number;
  /**
   * Such as `sessionStorage`. With it the session goes on after a reload, if the page does not
   * close the client as it unloads; see `rejoin()`. Of two tabs with one session, the later takes
   * it over and the earlier closes.
   */
  memory?: KeyValues;
}

/** @internal */
export const platform: Pick<ConnectOptions, "WebSocket"> = {};

export interface LinkOwner {
  welcomed(welcome: Welcome): void;
  /** If it throws, the link starts afresh. */
  received(body: ServerMessage["body"]): void;
  /** The link tries again by itself. */
  dropped(cause: Error): void;
  /** The server will not have this client, and the link has stopped. */
  refused(cause: Error): void;
}

const CONNECTING = 0;
const CLOSE_NORMAL = 1000; // the server ends the session, and removes its avatars at once
const CLOSE_TO_RESUME = 4000;
const CLOSE_REPLACED = 4000; // from the server
const SILENT_BEATS = 4;
const OPENING_S = 20; // that a socket may take to open, whatever the heartbeat
const FIRST_RETRY_S = 0.1;

export function encode(body: MessageInitShape<typeof ClientMessageSchema>["body"]): Uint8Array {
  return toBinary(ClientMessageSchema, create(ClientMessageSchema, { body }));
}

/** A browser logs an error for a socket that is closed while it opens, so that one may finish. */
function hangUp(socket: Socket): void {
  const close = () => socket.close(CLOSE_NORMAL);
  if (socket.readyState !== CONNECTING) close();
  else if (socket.terminate) socket.terminate();
  else {
    const timer = setTimeout(close, OPENING_S * 1000);
    socket.addEventListener("open", close);
    socket.addEventListener("close", () => clearTimeout(timer));
  }
}

export class Link {
  readonly clock = new ServerClock();
  /** What was sent before this local time has arrived. */
  confirmedS = 0;
  readonly #url: string;
  readonly #options: ConnectOptions;
  readonly #owner: LinkOwner;
  #socket: Socket | undefined;
  #greeted = false;
  #helloS = 0;
  #resumeToken: string;
  #redeemed = ""; // the token that a code has brought
  #silentBeats = 0;
  #failures = 0;
  #timer: ReturnType<typeof setTimeout> | undefined; // of the opening, the next beat or attempt
  #held: (() => void)[] | undefined;

  constructor(url: string, options: ConnectOptions, owner: LinkOwner, resumeToken = "") {
    this.#resumeToken = resumeToken;
    this.#url = url.replace(/^http/, "ws"); // `throng serve` prints the page's address
    this.#options = options;
    this.#owner = owner;
    this.#open();
  }

  get greeted(): boolean {
    return this.#greeted;
  }

  send(message: Uint8Array): void {
    this.#socket?.send(message);
  }

  /**
   * Keeps further messages back until the promises settled so far have been acted on. `ws` hands
   * over many messages in one go, so code after an `await` would add its listeners too late.
   */
  holdBriefly(): void {
    if (this.#held) return;
    const held: (() => void)[] = [];
    this.#held = held;
    setTimeout(() => {
      this.#held = undefined;
      for (const deliver of held) deliver();
    });
  }

  close(): void {
    const socket = this.#release();
    if (socket) hangUp(socket);
  }

  #open(): void {
    const WebSocketClass = this.#options.WebSocket ?? platform.WebSocket ?? globalThis.WebSocket;
    if (!WebSocketClass) {
      throw new TypeError('there is no WebSocket here; pass { WebSocket } from the package "ws"');
    }
    const socket: Socket = new WebSocketClass(this.#url);
    const listen =
      <T>(act: (event: T) => void) =>
      (event: T): void => {
        if (this.#held) this.#held.push(() => listen(act)(event));
        else if (socket === this.#socket) act(event);
      };
    const onOpen = listen(() => this.#opened());
    const onMessage = listen((event: { data: unknown }) => this.#receive(event.data));
    const onEnd = listen((event: object) => this.#ended(event));
    this.#socket = socket;
    socket.binaryType = "arraybuffer";
    socket.addEventListener("open", onOpen);
    socket.addEventListener("message", onMessage);
    socket.addEventListener("error", onEnd);
    socket.addEventListener("close", onEnd);
    this.#timer = setTimeout(() => this.#fail("it does not answer"), OPENING_S * 1000);
  }

  #ended(event: object): void {
    if (!("code" in event && event.code === CLOSE_REPLACED)) {
      this.#fail("message" in event ? event.message : "");
      return;
    }
    // A copy of a tab has the same memory, and the two must not take turns for ever.
    this.#release();
    this.#owner.refused(new ConnectionError("another page has taken over the session"));
  }

  #opened(): void {
    clearTimeout(this.#timer);
    this.#silentBeats = 0;
    this.#beat();
    this.#sayHello();
  }

  #sayHello(): void {
    const { token, code, role } = this.#options;
    const value = {
      protocolVersion: PROTOCOL_VERSION,
      ...(this.#redeemed ? { token: this.#redeemed } : { token, code }),
      role,
      resumeToken: this.#resumeToken,
    };
    this.#helloS = localTimeS();
    this.send(encode({ case: "hello", value }));
  }

  // Beats are counted instead of time, so a sleeping tab or a blocked thread is no dead link.
  #beat(): void {
    if (this.#silentBeats++ === SILENT_BEATS) {
      this.#fail("it does not answer");
      return;
    }
    if (this.#greeted) {
      this.#failures = 0; // only now, so that a link that fails at each greeting still backs off
      this.#ping();
    }
    this.#timer = setTimeout(() => this.#beat(), (this.#options.heartbeatS ?? 2) * 1000);
  }

  #ping(): void {
    this.send(encode({ case: "ping", value: { clientTimeS: localTimeS() } }));
  }

  #receive(data: unknown): void {
    this.#silentBeats = 0;
    try {
      if (!(data instanceof ArrayBuffer)) throw new Error("it is text");
      const { body } = fromBinary(ServerMessageSchema, new Uint8Array(data));
      if (body.case === "pong") {
        this.confirmedS = body.value.clientTimeS;
        this.clock.record(body.value.clientTimeS, body.value.serverTimeS, localTimeS());
      } else if (body.case === "error" && body.value.denial)
        this.#refuse(new ThrongError(body.value));
      else if (this.#greeted) this.#owner.received(body);
      else if (body.case === "welcome") this.#greet(body.value);
      else if (body.case === "error") this.#refuse(new ThrongError(body.value));
    } catch (error) {
      this.#fail(`it sent a message that cannot be read (${error})`);
    }
  }

  #greet(welcome: Welcome): void {
    this.#greeted = true;
    this.#resumeToken = welcome.resumeToken;
    this.#redeemed ||= welcome.token;
    this.clock.reset();
    this.clock.record(this.#helloS, welcome.serverTimeS, localTimeS());
    this.#owner.welcomed(welcome);
    this.#ping(); // after all that is sent again, so that its answer confirms that too
  }

  #refuse(error: ThrongError): void {
    if (!error.denial && (error.code === ErrorCode.LIMIT || error.code === ErrorCode.INTERNAL)) {
      this.#retry(error); // these pass
      return;
    }
    this.close();
    this.#owner.refused(error);
  }

  #fail(detail: unknown): void {
    const what = this.#greeted ? "lost the connection to" : "cannot connect to";
    this.#retry(new ConnectionError(`${what} ${this.#url}${detail ? `: ${detail}` : ""}`));
  }

  #retry(cause: Error): void {
    const socket = this.#release();
    if (socket?.terminate) socket.terminate();
    else socket?.close(CLOSE_TO_RESUME);
    const waitS = Math.min(FIRST_RETRY_S * 2 ** this.#failures++, this.#options.maxRetryS ?? 5);
    // The spread keeps a roomful of clients from coming back all at once.
    this.#timer = setTimeout(() => this.#open(), waitS * (500 + 500 * Math.random()));
    this.#owner.dropped(cause);
  }

  #release(): Socket | undefined {
    const socket = this.#socket;
    clearTimeout(this.#timer);
    this.#socket = undefined;
    this.#greeted = false;
    return socket;
  }
}
