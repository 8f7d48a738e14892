import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { demoMarket } from '#core/demo/market.ts';
import { readMarket } from '#core/formats/assemble.ts';
import type { jobs } from '#electron/desk/job-table.ts';
import { Pool } from '#electron/desk/pool/pool.ts';
import { clientOf } from '#electron/desk/protocol.ts';
import { PAIR_FILES } from './pair.ts';

/** One line of the table. `met` is left out where there is no target, or no peer to meet. */
export interface Row {
  work: string;
  ours: string;
  peer?: string;
  result?: string;
  target?: string;
  met?: boolean;
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const duration = (ms: number) =>
  ms < 1000 ? `${Number(ms.toPrecision(3))} ms` : `${(ms / 1000).toFixed(2)} s`;
export const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

/** The median wall time of some runs, after others that let the compiler settle. `prepare` is not timed. */
export async function timed<Input, Output>(
  { runs, warmUps = 1, prepare }: { runs: number; warmUps?: number; prepare?: () => Input },
  work: (input: Input) => Output | Promise<Output>,
) {
  const times = [];
  let output;
  for (let run = 0; run < warmUps + runs; run++) {
    const input = prepare?.() as Input;
    const start = performance.now();
    output = await work(input);
    times.push(performance.now() - start);
  }
  return { ms: median(times.slice(warmUps)), output: output as Output };
}

/**
 * Two measurements by turns, each with the median of its times. A shared machine can halve its speed
 * within a minute, and so both must meet it in the same states.
 */
export async function byTurns<Ours extends { ms: number }, Theirs extends { ms: number } | undefined>(
  runs: number,
  ours: (run: number) => Promise<Ours>,
  theirs: (run: number) => Theirs | Promise<Theirs>,
): Promise<[Ours, Theirs]> {
  const turns: [Ours, Theirs][] = [];
  for (let run = 0; run < runs; run++) turns.push([await ours(run), await theirs(run)]);
  const [our, their] = turns[0];
  const middle = (side: 0 | 1) => median(turns.map((turn) => turn[side]!.ms));
  return [{ ...our, ms: middle(0) }, their && { ...their, ms: middle(1) }];
}

/** One run, after a warm-up in the first turn. */
export const oneRun = (turn: number) => ({ runs: 1, warmUps: turn === 0 ? 1 : 0 });

/** The columns of a row that must be `target` times as fast as the peer, and as accurate. */
export function faster(ours: number, theirs: number | undefined, target: number, isAccurate: boolean) {
  if (theirs === undefined) return { target: `${target} times as fast` };
  const ratio = theirs / ours;
  return {
    result: `${ratio.toFixed(1)} times as fast`,
    target: `${target} times as fast`,
    met: ratio >= target && isAccurate,
  };
}

/** Runs the application's own jobs on its own pool. */
export async function onPool<Output>(
  threads: number | undefined,
  work: (client: ReturnType<typeof clientOf<typeof jobs>>) => Promise<Output>,
) {
  const pool = new Pool({ script: path.resolve('dist/worker.cjs'), threads });
  try {
    return await work(clientOf<typeof jobs>(pool.run));
  } finally {
    await pool.close();
  }
}

const hasPair = PAIR_FILES.every(existsSync);
export const marketName = hasPair ? 'SPX and VIX on 2023-02-15' : 'the synthetic demo market';

export async function benchMarket() {
  if (!hasPair) return demoMarket();
  return readMarket(
    PAIR_FILES.map((name) => ({ name, bytes: readFileSync(name) })),
    {},
  );
}

export const HESTON = { model: 'heston', v0: 0.03, kappa: 2, theta: 0.065, xi: 0.9, rho: -0.7 } as const;
