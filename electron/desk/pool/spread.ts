import { setImmediate as nextTurn } from 'node:timers/promises';
import { Refusal } from '#core/refusal.ts';
import type { Task } from '#core/run.ts';
import { fromFailure } from '../protocol.ts';
import { claim, CRASHED, sharedFlags, type Line, type Offer, type Reply } from './messages.ts';
import { Packer } from './snapshots.ts';

/** A helper holds its next input while it runs one, since this thread cannot feed it in mid-task. */
const OFFERS_PER_HELPER = 3;
const OWN_MARK = -1;
const CANCEL_POLL_MS = 20;

type Connect = (lost: readonly number[]) => Promise<readonly Line[]>;

interface Helper extends Line {
  readonly packer: Packer;
  offers: number;
}

interface Batch {
  readonly id: number;
  readonly task: Task<unknown, unknown>;
  readonly inputs: readonly unknown[];
  readonly outputs: unknown[];
  readonly claims: Int32Array;
  /** By index, so that the error reported is the one that a single thread would meet first. */
  readonly errors: Map<number, unknown>;
  readonly open: Set<number>;
  next: number;
  wake(): void;
}

/**
 * Shares a task's inputs between the job's own thread and the helpers. This thread takes back whatever no
 * helper has begun, so a job finishes even if every helper is busy, and spreads cannot deadlock.
 */
export class Spreader {
  private readonly connect: Connect;
  private readonly helpers = new Set<Helper>();
  private readonly batches = new Map<number, Batch>();
  private readonly lost: number[] = [];
  private connection: Promise<void> | undefined;
  private lastId = 0;

  constructor(connect: Connect) {
    this.connect = connect;
  }

  async spread<Input, Output>(
    task: Task<Input, Output>,
    inputs: readonly Input[],
    check: () => void,
  ): Promise<Output[]> {
    check();
    if (inputs.length <= 1) return inputs.map((input) => task.run(input));
    await (this.connection ??= this.reconnect());
    const batch: Batch = {
      id: (this.lastId += 1),
      task,
      inputs,
      outputs: inputs.map(() => undefined),
      claims: sharedFlags(inputs.length),
      errors: new Map(),
      open: new Set(inputs.keys()),
      next: 0,
      wake: () => undefined,
    };
    this.batches.set(batch.id, batch);
    try {
      await this.work(batch, check);
    } finally {
      this.withdraw(batch, 0);
      this.batches.delete(batch.id);
    }
    if (batch.errors.size > 0) throw batch.errors.get(Math.min(...batch.errors.keys()));
    return batch.outputs as Output[];
  }

  private async work(batch: Batch, check: () => void): Promise<void> {
    while (batch.open.size > 0) {
      check();
      const index = this.take(batch);
      if (index === undefined) {
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, CANCEL_POLL_MS);
          batch.wake = () => resolve(clearTimeout(timer));
        });
        continue;
      }
      this.offer(batch);
      try {
        batch.outputs[index] = batch.task.run(batch.inputs[index]);
        batch.open.delete(index);
      } catch (error) {
        this.fail(batch, index, error);
      }
      if (this.helpers.size > 0 && batch.open.size > 0) await nextTurn();
    }
  }

  /** A fresh input, or else the last one that was offered and not yet begun. */
  private take(batch: Batch): number | undefined {
    if (batch.next < batch.inputs.length && claim(batch.claims, batch.next, OWN_MARK)) return batch.next++;
    return [...batch.open].reverse().find((index) => claim(batch.claims, index, OWN_MARK));
  }

  private offer(batch: Batch): void {
    for (let depth = 1; depth <= OFFERS_PER_HELPER; depth += 1) {
      for (const helper of this.helpers) {
        if (helper.offers >= depth || batch.next >= batch.inputs.length) continue;
        const { id: spread, task, claims, next: index } = batch;
        helper.packer.send(batch.inputs[index], (input) =>
          helper.port.postMessage({
            spread,
            index,
            task: task.name,
            input,
            claims,
            mark: helper.mark,
          } satisfies Offer),
        );
        helper.offers += 1;
        batch.next += 1;
      }
    }
  }

  private fail(batch: Batch, index: number, error: unknown): void {
    batch.errors.set(index, error);
    batch.open.delete(index);
    this.withdraw(batch, index);
  }

  private withdraw(batch: Batch, from: number): void {
    batch.next = batch.inputs.length;
    for (const index of batch.open)
      if (index >= from && claim(batch.claims, index, OWN_MARK)) batch.open.delete(index);
  }

  private async reconnect(): Promise<void> {
    for (const { port, mark } of await this.connect(this.lost.splice(0))) {
      const helper: Helper = { port, mark, packer: new Packer(), offers: 0 };
      this.helpers.add(helper);
      port.on('message', (reply: Reply) => this.receive(helper, reply));
      port.on('close', () => this.lose(helper));
    }
  }

  private receive(helper: Helper, { spread, index, outcome }: Reply): void {
    helper.offers -= 1;
    const batch = this.batches.get(spread);
    if (!batch || !outcome) return;
    if ('failure' in outcome) this.fail(batch, index, fromFailure(outcome.failure));
    else batch.outputs[index] = outcome.output;
    batch.open.delete(index);
    batch.wake();
  }

  private lose(helper: Helper): void {
    this.helpers.delete(helper);
    this.lost.push(helper.mark);
    this.connection = undefined;
    for (const batch of this.batches.values()) {
      const begun = [...batch.open].find((index) => Atomics.load(batch.claims, index) === helper.mark);
      if (begun !== undefined) this.fail(batch, begun, new Refusal(CRASHED));
      batch.wake();
    }
  }
}
