/**
 * The pool is our own because jobs nest and remember: a job spreads tasks over other threads while it
 * runs, and a thread keeps the markets that it has fitted. General pools such as piscina offer neither
 * choice of thread nor nested work, and cancel by killing the thread with its cache.
 */
import { availableParallelism } from 'node:os';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { Refusal } from '#core/refusal.ts';
import { cancelled, fromFailure, type CallOptions } from '../protocol.ts';
import { CRASHED, sharedFlags, type FromWorker, type ThreadStart, type ToWorker } from './messages.ts';
import { Packer } from './snapshots.ts';

/** Once every running job is this old, another thread starts, so that a price never waits for a calibration. */
const LONG_JOB_MS = 120;
/** A job that brought a new snapshot is fitting it, and waiting that long beats fitting it twice. */
const FIT_MS = 1200;
/** A cancelled job that has not stopped by then loses its thread. */
const GRACE_MS = 1500;
const MAX_RUNNERS = 8;
const MAX_IDLE_RUNNERS = 3;

export interface PoolOptions {
  /** The built worker script. */
  readonly script: string;
  /** How many threads share one job's tasks. By default, one a core. */
  readonly threads?: number;
  /** As a window needs and a single command does not: a thread stays ready beside long jobs, and all give way to the screen. */
  readonly interactive?: boolean;
}

interface Job {
  readonly name: string;
  readonly input: unknown;
  readonly options: CallOptions;
  readonly cancel: Int32Array;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** A thread that runs jobs. Helpers, which run only tasks, are separate threads. */
interface Runner {
  readonly worker: Worker;
  readonly packer: Packer;
  readonly helpers: WeakSet<Worker>;
  ready: boolean;
  job?: Job;
  since: number;
  /** Until when other jobs wait for this one, in place of taking another thread. */
  awaitedUntil: number;
}

const send = (worker: Worker, message: ToWorker, ports: MessagePort[] = []): void =>
  worker.postMessage(message, ports);

export class Pool {
  private readonly options: PoolOptions;
  private readonly runners = new Set<Runner>();
  private readonly helpers = new Map<number, Worker>();
  private readonly waiting = new Set<Job>();
  private growthTimer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(options: PoolOptions) {
    this.options = options;
    this.startRunner();
  }

  readonly run = (name: string, input: unknown, options: CallOptions = {}): Promise<unknown> => {
    const { signal } = options;
    if (signal?.aborted || this.closed) return Promise.reject(cancelled());
    let abort: () => void;
    return new Promise((resolve, reject) => {
      const job: Job = { name, input, options, cancel: sharedFlags(1), resolve, reject };
      abort = () => this.cancel(job);
      signal?.addEventListener('abort', abort);
      this.waiting.add(job);
      this.dispatch();
    }).finally(() => signal?.removeEventListener('abort', abort));
  };

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.growthTimer);
    for (const job of [...this.waiting, ...[...this.runners].map((runner) => runner.job)])
      job?.reject(cancelled());
    this.waiting.clear();
    const workers = [...this.helpers.values(), ...[...this.runners].map(({ worker }) => worker)];
    await Promise.all(workers.map((worker) => worker.terminate()));
  }

  private cancel(job: Job): void {
    Atomics.store(job.cancel, 0, 1);
    this.waiting.delete(job);
    job.reject(cancelled());
    setTimeout(() => {
      for (const runner of this.runners) if (runner.job === job) this.retire(runner);
    }, GRACE_MS).unref();
  }

  /** Most recently used first, since that thread's code is the best optimised. */
  private idle(): Runner[] {
    return [...this.runners].filter(({ ready, job }) => ready && !job).sort((a, b) => b.since - a.since);
  }

  private awaited(now: number): Runner[] {
    return [...this.runners].filter(({ job, awaitedUntil }) => job && awaitedUntil > now);
  }

  private dispatch(): void {
    if (this.closed) return;
    const now = performance.now();
    for (const job of this.waiting) {
      const idle = this.idle();
      if (idle.length === 0) break;
      const holds = ({ packer }: Runner): boolean => packer.holdsAllOf(job.input);
      const holder = idle.find(holds);
      if (!holder && this.awaited(now).some(holds)) continue;
      const runner = holder ?? idle[0];
      this.waiting.delete(job);
      try {
        runner.packer.send(job.input, (input) =>
          send(runner.worker, { kind: 'job', name: job.name, input, cancel: job.cancel }),
        );
        runner.job = job;
        runner.since = performance.now();
        runner.awaitedUntil = runner.since + (holder ? LONG_JOB_MS : FIT_MS);
      } catch (error) {
        job.reject(error);
      }
    }
    for (const runner of this.idle().slice(MAX_IDLE_RUNNERS)) this.retire(runner);
    this.grow(now);
  }

  private grow(now: number): void {
    clearTimeout(this.growthTimer);
    const runners = [...this.runners];
    if (this.waiting.size === 0 && !(this.options.interactive && runners.length > 0)) return;
    const waits = this.awaited(now).map(({ awaitedUntil }) => awaitedUntil - now);
    if (waits.length > 0) this.growthTimer = setTimeout(() => this.dispatch(), Math.min(...waits));
    else if (runners.length < MAX_RUNNERS && runners.every(({ job }) => job)) this.startRunner();
  }

  private retire(runner: Runner): void {
    this.runners.delete(runner);
    void runner.worker.terminate();
    queueMicrotask(() => this.dispatch());
  }

  private startThread(): Worker {
    const { script, interactive = false } = this.options;
    return new Worker(script, { workerData: { givesWay: interactive } satisfies ThreadStart });
  }

  private startRunner(): void {
    const worker = this.startThread();
    const runner: Runner = {
      worker,
      packer: new Packer(),
      helpers: new WeakSet(),
      ready: false,
      since: 0,
      awaitedUntil: 0,
    };
    let cause = '';
    this.runners.add(runner);
    worker.on('message', (message: FromWorker) => this.receive(runner, message));
    worker.on('error', (error: Error) => (cause = error.message));
    worker.on('exit', () => {
      this.runners.delete(runner);
      runner.job?.reject(new Refusal(CRASHED));
      if (runner.ready) return this.dispatch();
      // Another thread would fail to start in the same way.
      for (const job of this.waiting)
        job.reject(new Refusal(`No worker could start (${cause}). Install voldesk again.`));
      this.waiting.clear();
    });
  }

  private receive(runner: Runner, message: FromWorker): void {
    const { job } = runner;
    if (message.kind === 'want-helpers') return this.connectHelpers(runner, message.lost);
    if (message.kind === 'progress') {
      if (!job?.options.signal?.aborted) job?.options.onProgress?.(message.update);
      return;
    }
    if (message.kind === 'done') {
      if ('failure' in message.outcome) job?.reject(fromFailure(message.outcome.failure));
      else job?.resolve(message.outcome.output);
    }
    runner.ready = true;
    runner.job = undefined;
    this.dispatch();
  }

  /** Runners and helpers talk over their own channels, so no task's data passes through the main thread. */
  private connectHelpers(runner: Runner, lost: readonly number[]): void {
    for (const mark of lost) this.helpers.delete(mark);
    while (!this.closed && this.helpers.size < (this.options.threads ?? availableParallelism()) - 1) {
      const helper = this.startThread();
      const mark = helper.threadId;
      const forget = (): boolean => this.helpers.delete(mark);
      this.helpers.set(mark, helper.on('error', forget).on('exit', forget));
    }
    const lines = [...this.helpers]
      .filter(([, helper]) => !runner.helpers.has(helper))
      .map(([mark, helper]) => {
        const { port1, port2 } = new MessageChannel();
        runner.helpers.add(helper);
        send(helper, { kind: 'help', port: port1 }, [port1]);
        return { port: port2, mark };
      });
    send(
      runner.worker,
      { kind: 'helpers', lines },
      lines.map(({ port }) => port),
    );
  }
}
