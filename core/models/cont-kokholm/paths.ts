import { BLOCK_PATHS, type PathGenerator, type PathRequest } from '../model.ts';
import { bridgeOf } from './bridge.ts';
import { INSTANT, type Dynamics } from './dynamics.ts';
import { knotsOf } from './knots.ts';
import { skeletonOf } from './skeleton.ts';
import { piecesOf, swapRate, vixAt, type WindowQuantity, type WindowState } from './window.ts';

interface Reading {
  readonly state: WindowState;
  readonly quantity: WindowQuantity;
}

function read(readings: readonly Reading[], out: Float64Array): void {
  readings.forEach(({ state, quantity }, column) => {
    for (let path = 0; path < BLOCK_PATHS; path++) out[column * BLOCK_PATHS + path] = quantity(state, path);
  });
}

/**
 * Exact paths at any times, in three layers, each drawn given those before it: the skeleton on the
 * tenor dates, the factors wherever the VIX or a swap rate is read, and the index in between. What
 * is read on a tenor date is therefore the same whatever other times are asked for.
 */
export function pathsOf(
  dynamics: Dynamics,
  { times, vixTimes, forwardWindows, seed }: PathRequest,
): PathGenerator {
  const skeleton = skeletonOf(dynamics, times.at(-1) ?? 0, seed);
  const stateTimes = new Set([...vixTimes, ...forwardWindows.map(({ start }) => start)]);
  const states = new Map<number, WindowState>();
  let first = 0;

  const layers = skeleton.steps.map((step) => {
    const { start, end } = step.tenor;
    const within = [...times.subarray(first)].filter((time) => time < end - INSTANT);
    const offsets = within.map((time) => (time - start > INSTANT ? time - start : 0));
    const knotOffsets = offsets.filter((offset, i) => offset > 0 && stateTimes.has(within[i]));
    const inside = knotsOf(dynamics, step, knotOffsets, seed);
    within.forEach((time, i) =>
      states.set(time, {
        atTenor: step,
        now: inside.knots.find(({ offset }) => offset === offsets[i]) ?? step,
      }),
    );
    const bridge = bridgeOf(dynamics, step, inside.knots, { offsets, first }, seed);
    first += within.length;
    return { inside, bridge };
  });

  const stateAt = (time: number): WindowState => {
    const state = states.get(time);
    if (!state) throw new Error(`The state is wanted at ${time}, which is not one of the path's times`);
    return state;
  };
  const vixReadings = vixTimes.map((time) => ({ state: stateAt(time), quantity: vixAt(dynamics, time) }));
  const windowReadings = forwardWindows.map(({ start, end }) => ({
    state: stateAt(start),
    quantity: swapRate(piecesOf(dynamics, start, end)),
  }));
  const table = (columns: number): Float64Array => new Float64Array(BLOCK_PATHS * columns);
  const out = {
    logLevels: table(times.length),
    variation: table(times.length),
    vix: table(vixTimes.length),
    forwardVariances: table(forwardWindows.length),
  };

  return (block) => {
    skeleton.draw(block);
    for (const { inside, bridge } of layers) {
      inside.draw(block);
      bridge(block, out);
    }
    read(vixReadings, out.vix);
    read(windowReadings, out.forwardVariances);
    return out;
  };
}
