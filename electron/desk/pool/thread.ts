import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Progress, Run, Task } from '#core/run.ts';
import { cancelled, outcomeOf, toFailure, type Outcome } from '../protocol.ts';
import {
  claim,
  type FromWorker,
  type Line,
  type Offer,
  type Reply,
  type ThreadStart,
  type ToWorker,
} from './messages.ts';
import { Unpacker } from './snapshots.ts';
import { Spreader } from './spread.ts';

/** No screen shows progress faster than this. */
const PROGRESS_INTERVAL_MS = 40;

const [NICER, NICEST] = [5, 19];

export interface Work {
  job(name: string, input: unknown, run: Run): unknown;
  readonly tasks: readonly Task<never, unknown>[];
}

/** An output that cannot be cloned becomes a failure, so that its caller still gets an answer. */
function deliver(post: (outcome: Outcome) => void, outcome: Outcome): void {
  try {
    post(outcome);
  } catch (error) {
    post({ failure: toFailure(error) });
  }
}

function help(port: MessagePort, taskNamed: (name: string) => Task<unknown, unknown>): void {
  const unpacker = new Unpacker();
  port.on('message', ({ spread, index, task, input, claims, mark }: Offer) => {
    const reply = (outcome?: Outcome): void => port.postMessage({ spread, index, outcome } satisfies Reply);
    const unpacked = unpacker.unpack(input);
    if (!claim(claims, index, mark)) return reply();
    try {
      reply({ output: taskNamed(task).run(unpacked) });
    } catch (error) {
      reply({ failure: toFailure(error) });
    }
  });
}

/** Only Linux sets the priority of one thread; elsewhere it would be the whole process's, window and all. */
function giveWay(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + NICER, NICEST));
  } catch {
    // A sandbox may forbid it, and the work is the same.
  }
}

/** Makes this thread a worker of the pool: it runs one job at a time, or helps others with their tasks. */
export function joinPool(work: Work): void {
  const pool = parentPort;
  if (!pool) throw new Error('This file runs only as a worker thread.');
  if ((workerData as ThreadStart).givesWay) giveWay();
  const post = (message: FromWorker): void => pool.postMessage(message);
  const unpacker = new Unpacker();
  const awaitingHelpers: ((lines: readonly Line[]) => void)[] = [];
  const spreader = new Spreader((lost) => {
    post({ kind: 'want-helpers', lost });
    return new Promise((resolve) => awaitingHelpers.push(resolve));
  });

  function taskNamed(name: string): Task<unknown, unknown> {
    const task = work.tasks.find((candidate) => candidate.name === name);
    if (!task) throw new Error(`The task ${name} is missing from the table of tasks.`);
    return task as Task<unknown, unknown>;
  }

  function runOf(cancel: Int32Array): Run {
    let last = { stage: '', at: -Infinity };
    const check = (): void => {
      if (Atomics.load(cancel, 0) !== 0) throw cancelled();
    };
    return {
      progress(update: Progress) {
        check();
        const at = performance.now();
        if (at - last.at < PROGRESS_INTERVAL_MS && update.stage === last.stage && update.fraction < 1) return;
        last = { stage: update.stage, at };
        post({ kind: 'progress', update });
      },
      spread: (task, inputs) => {
        taskNamed(task.name);
        return spreader.spread(task, inputs, check);
      },
    };
  }

  pool.on('message', (message: ToWorker) => {
    if (message.kind === 'help') return help(message.port, taskNamed);
    if (message.kind === 'helpers') return awaitingHelpers.shift()?.(message.lines);
    void outcomeOf(() => work.job(message.name, unpacker.unpack(message.input), runOf(message.cancel))).then(
      (result) => deliver((outcome) => post({ kind: 'done', outcome }), result),
    );
  });
  post({ kind: 'ready' });
}
