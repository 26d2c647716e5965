import type { MessageInitShape } from "@bufbuild/protobuf";
import { type ScenarioSource, scenarioOf } from "./library.js";
import type { Ask } from "./outbox.js";
import type {
  ActionsSchema,
  BatchInfo,
  BatchState,
  RobotSchema,
  StepBatchSchema,
} from "./protocol.js";

/**
 * Columns with a velocity for each of some agents, which holds until its next: `id`, `vxMps`,
 * `vyMps` and perhaps `facingRad`. With `avoid` it is only a wish, from which the agent's own model
 * steers round the others. `release` and `releaseAll` hand agents back to their own ways.
 */
export type AgentActions = MessageInitShape<typeof ActionsSchema>;

/**
 * The fields of the protocol's StepBatch: `ticks` (1 by default), `resets`, `actions`, `twists`.
 */
export type BatchStep = Omit<MessageInitShape<typeof StepBatchSchema>, "$typeName" | "batch">;

/** Many worlds of one scenario, which are this session's alone and are not recorded. */
export class Batches {
  readonly #ask: Ask;

  /** @internal */
  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** With a `robot`, an avatar with a range scanner joins each world. */
  create(
    source: ScenarioSource,
    count: number,
    robot?: MessageInitShape<typeof RobotSchema>,
  ): Promise<BatchInfo> {
    const value = { scenario: scenarioOf(source), count, robot };
    return this.#ask({ case: "createBatch", value }, "batch");
  }

  /** Resets some worlds, and steps the others that have not ended. */
  step(batch: number, step: BatchStep = {}): Promise<BatchState> {
    return this.#ask({ case: "stepBatch", value: { ticks: 1, ...step, batch } }, "batchState");
  }

  /** Frees its worlds, as the end of the session does. */
  async close(batch: number): Promise<void> {
    await this.#ask({ case: "closeBatch", value: { batch } }, "done");
  }
}
