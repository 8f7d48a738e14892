import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import type { SelectedSlice } from '#core/calibration/quotes.ts';
import { median } from './measure.ts';

/** Debian installs quantlib-python for its own interpreter, which need not be the first on the path. */
const PYTHON =
  process.env.QUANTLIB_PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');
const ENGINE_SOURCE = 'test/bench/replication.cpp';
const ENGINE = 'test/bench/generated/replication';

const python = (work: string, input: object) =>
  spawnSync(PYTHON, ['test/bench/peer.py', work], { input: JSON.stringify(input), encoding: 'utf8' });

function answerOf({ status, stdout, stderr }: ReturnType<typeof python>) {
  if (status !== 0) throw new Error(`QuantLib failed: ${stderr}`);
  const answer = JSON.parse(stdout);
  return { ...answer, ms: median(answer.times) };
}

const version = python('version', {});
export const peerVersion: string | undefined = version.status === 0 ? JSON.parse(version.stdout) : undefined;

/** The peer's answer with its median time, or nothing where QuantLib is not installed. */
export const peer = (work: string, input: object) =>
  peerVersion ? answerOf(python(work, input)) : undefined;

export const onUnitForward = (slices: readonly SelectedSlice[]) =>
  slices.map(({ years, forward, quotes }) => ({
    days: Math.round(365 * years),
    quotes: quotes.map(({ strike, bidVol, midVol, askVol, vega }) => ({
      strike: strike / forward,
      bid: bidVol,
      mid: midVol,
      ask: askVol,
      vega: vega / forward,
    })),
  }));

export interface Strips {
  days: number[];
  strikes: number[];
  vols: number[][];
  swaps: { days: number; puts: number[]; calls: number[] }[];
  runs: number;
}

/** The engine itself where QuantLib's C++ headers are installed; otherwise its sums through the binding. */
export function peerReplication(strips: Strips) {
  const isBuilt = existsSync(ENGINE) && statSync(ENGINE).mtimeMs > statSync(ENGINE_SOURCE).mtimeMs;
  if (!isBuilt && spawnSync('g++', ['-O2', ENGINE_SOURCE, '-o', ENGINE, '-lQuantLib']).status !== 0) {
    const answer = peer('replication', strips);
    return answer && { ...answer, setting: 'its strip from Python, for want of the C++ headers' };
  }
  const { days, strikes, vols, swaps, runs } = strips;
  const lists = [
    days,
    strikes,
    ...vols,
    swaps.map((swap) => swap.days),
    ...swaps.flatMap(({ puts, calls }) => [puts, calls]),
  ];
  const input = [runs, ...lists.map((list) => `${list.length} ${list.join(' ')}`)].join('\n');
  return { ...answerOf(spawnSync(ENGINE, { input, encoding: 'utf8' })), setting: 'its C++ engine' };
}
