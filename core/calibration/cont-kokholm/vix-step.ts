import { factorsOf } from '../../models/cont-kokholm/factors.ts';
import type { JumpKind, VarianceDynamics } from '../../models/cont-kokholm/file.ts';
import { powerSmile } from '../../models/cont-kokholm/fourier.ts';
import { leastSquares, type LeastSquaresFit } from '../../numerics/least-squares.ts';
import { clamp } from '../../numerics/search.ts';
import { Refusal } from '../../refusal.ts';
import { jumpKindOf, parameterSpecs, searchRange, type SearchRange } from '../parameters.ts';
import type { Problem } from '../problem.ts';
import type { SelectedSlice } from '../quotes.ts';
import type { ParameterValues } from '../settings.ts';
import { varianceDynamicsOf } from '../values.ts';
import { joined, misses, thinned, volError } from './misses.ts';

/** Beside the paper's parameters: the rarer, larger jumps and slower diffusion of markets since. */
const OTHER_STARTS: Record<JumpKind, readonly ParameterValues[]> = {
  gaussian: [{ lambda: 1.5, omega: 1.5, k1: 5, k2: 1.5, mean: 0.8, stdDev: 0.8 }],
  'double-exponential': [{ lambda: 3, omega: 1.5, k1: 5, k2: 1.5, p: 0.9, alphaUp: 2, alphaDown: 10 }],
};
const HEAT = { quotes: 12, steps: 12, tolerance: 1e-3 };
const FINAL = { steps: 60, tolerance: 1e-5 };
/** The user's start wins a near tie, so that parameters stay close to yesterday's. */
const LOYALTY = 1.1;

/** The search runs on about the logarithm of each parameter, which straightens the valleys between them. */
const KNEE = 0.1;
const stretch = (value: number): number => Math.asinh(value / KNEE);

function valuesAt(ranges: readonly SearchRange[], x: readonly number[]): ParameterValues {
  const value = ({ lower, upper }: SearchRange, at: number): number =>
    at <= stretch(lower) ? lower : at >= stretch(upper) ? upper : clamp(KNEE * Math.sinh(at), lower, upper);
  return Object.fromEntries(ranges.map((range, i) => [range.name, value(range, x[i])]));
}

function refuseWithoutVix({ market }: Problem, free: readonly SearchRange[]): never {
  throw new Refusal(
    `There are no VIX options to fit, and only they determine ${free.map(({ name }) => name).join(', ')}. Load a VIX chain of ${market.date}, or lock the variance parameters (--lock-variance) to fit the ${market.underlying} options alone.`,
    'locks',
  );
}

/** The paper's first step: the dynamics of forward variance, from VIX options on the market's futures (eq. 41). */
export function fitVarianceDynamics(
  problem: Problem,
  onStep: (fraction: number, error: number) => void,
): VarianceDynamics {
  const { settings, quotes } = problem;
  const kind = jumpKindOf(settings);
  const specs = parameterSpecs(settings).filter(({ needsVix }) => needsVix);
  const ranges = specs.map((spec) => searchRange(spec, settings));
  const dynamicsAt = (x: readonly number[]): VarianceDynamics =>
    varianceDynamicsOf(kind, valuesAt(ranges, x));
  const given = ranges.map(({ start }) => stretch(start));
  const free = ranges.filter(({ lower, upper }) => lower < upper);
  if (free.length === 0) return dynamicsAt(given);
  if (quotes.vix.length === 0) refuseWithoutVix(problem, free);

  let [stepsTaken, least, error] = [0, Infinity, 0];
  function search(
    slices: readonly SelectedSlice[],
    start: readonly number[],
    limits: typeof FINAL,
  ): LeastSquaresFit {
    function residuals(x: readonly number[]): Float64Array {
      const factors = factorsOf(dynamicsAt(x));
      return joined(
        slices.map((slice) => {
          const smile = powerSmile(factors, 0.5, slice.years);
          return misses(
            slice,
            slice.quotes.map(({ k }) => smile(k)),
          );
        }),
      );
    }
    return leastSquares({
      start,
      lower: ranges.map(({ lower }) => stretch(lower)),
      upper: ranges.map(({ upper }) => stretch(upper)),
      residuals,
      maxSteps: limits.steps,
      tolerance: limits.tolerance,
      onStep(x, cost) {
        if (cost < least || limits === FINAL) [least, error] = [cost, volError(slices, residuals(x))];
        onStep(++stepsTaken / (stepsTaken + HEAT.steps), error);
      },
    });
  }

  const ownStart = free.some(({ name }) => Object.hasOwn(settings.start, name));
  const starts = [
    ...(ownStart ? [given] : []),
    specs.map(({ typical }) => stretch(typical)),
    ...OTHER_STARTS[kind].map((values) => specs.map(({ name }) => stretch(values[name]))),
  ];
  const few = quotes.vix.map((slice) => thinned(slice, HEAT.quotes));
  const heats = starts.map((start) => search(few, start, HEAT));
  const handicapped = heats.map(({ cost }, i) => (ownStart && i === 0 ? cost / LOYALTY : cost));
  const best = search(quotes.vix, heats[handicapped.indexOf(Math.min(...handicapped))].x, FINAL);
  if (best.cost === Infinity)
    throw new Refusal('No VIX price can be computed within these bounds and locks. Widen them.', 'bounds');
  return dynamicsAt(best.x);
}
