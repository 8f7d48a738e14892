/** A worker of the real pool, with jobs and tasks that misbehave on request. */
import { threadId } from 'node:worker_threads';
import { Refusal } from '#core/refusal.ts';
import type { Run } from '#core/run.ts';
import { joinPool } from '#electron/desk/pool/thread.ts';

const square = {
  name: 'square',
  run(value: number) {
    if (value < 0) throw new Refusal(`${value} is negative.`, 'value');
    return value * value;
  },
};

/** On the job's own thread it waits until a helper has taken a share, so that the test does not rest on timing. */
const shared = {
  name: 'shared',
  run({ owner, begun, crash }: { owner: number; begun: Int32Array; crash: boolean }) {
    if (threadId === owner) Atomics.wait(begun, 0, 0);
    Atomics.store(begun, 0, 1);
    Atomics.notify(begun, 0);
    if (crash && threadId !== owner) process.exit(1);
    return threadId;
  },
};

const snapshots = new WeakSet<object>();

const jobs: Record<string, (input: never, run: Run) => unknown> = {
  thread: () => threadId,
  squares: (values: number[], run) => run.spread(square, values),
  share(crash: boolean, run) {
    const input = { owner: threadId, begun: new Int32Array(new SharedArrayBuffer(4)), crash };
    return run.spread(shared, [input, input]);
  },
  crash: () => process.exit(1),
  uncloneable: () => () => 0,
  hang(_, run) {
    run.progress({ stage: 'begun', fraction: 0 });
    for (;;) Math.random();
  },
  loop(_, run) {
    for (;;) run.progress({ stage: 'begun', fraction: 0 });
  },
  knows: ({ data }: { data: object }) => snapshots.has(data) || !snapshots.add(data),
};

joinPool({ job: (name, input, run) => jobs[name](input as never, run), tasks: [square, shared] });
