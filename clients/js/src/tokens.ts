import type { Ask } from "./outbox.js";
import type { Invitation, Role, TokenInfo } from "./protocol.js";

export interface TokenOptions {
  /** Binds it to that world and its forks. */
  world?: number;
  /** Binds it to that study instead. */
  study?: number;
  /** Which its holders join. */
  team?: string;
  /** To tell it by, in the list. */
  label?: string;
  /** 8 hours by default, and never longer than the session's own token has left. */
  lifetimeS?: number;
  /** 15 minutes by default. */
  codeLifetimeS?: number;
}

/** A server's tokens, as far as the session could have made them. For instructors and admins. */
export class Tokens {
  readonly #ask: Ask;

  /** @internal */
  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** The server keeps only hashes, so it tells the secret and the code just this once. */
  create(role: Role, { world, study, ...rest }: TokenOptions = {}): Promise<Invitation> {
    const value = { ...rest, role, onlyWorld: world, onlyStudy: study };
    return this.#ask({ case: "createToken", value }, "invitation");
  }

  /** A further link for a token, and a new code in place of its last. */
  reissue(id: number | bigint, codeLifetimeS?: number): Promise<Invitation> {
    const value = { id: BigInt(id), codeLifetimeS };
    return this.#ask({ case: "reissueToken", value }, "invitation");
  }

  /** The valid ones and those that ended in the last day, the newest first. */
  async list(): Promise<TokenInfo[]> {
    return (await this.#ask({ case: "listTokens", value: {} }, "tokens")).tokens;
  }

  /** Ends its sessions, and revokes the tokens that were made with it. */
  async revoke(id: number | bigint): Promise<void> {
    await this.#ask({ case: "revokeToken", value: { id: BigInt(id) } }, "done");
  }
}
