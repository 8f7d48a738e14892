import { clamp } from '../../numerics/search.ts';
import type { SearchRange } from '../parameters.ts';

export const MOST_TRIALS = 7;
const RESOLUTION = 0.01;
/** Index options often say little of ρ. It leaves its start only for a gain that noise in the sample would not give. */
const LEAST_GAIN = 0.03;

type Trial<Outcome> = Outcome & { readonly rho: number; readonly cost: number };

/**
 * The start and both bounds, then the lowest points of parabolas through the best trial and its
 * neighbours. Each attempt is given the best so far, to begin from.
 */
export function searchCorrelation<Outcome>(
  { lower, upper, start }: SearchRange,
  attempt: (rho: number, best?: Outcome) => Outcome & { cost: number },
): Trial<Outcome> {
  const first = { ...attempt(start), rho: start };
  const trials: Trial<Outcome>[] = [first];
  const best = (): Trial<Outcome> =>
    trials.reduce((least, trial) => (trial.cost < least.cost ? trial : least));
  function tryAt(rho: number): boolean {
    if (trials.some((trial) => Math.abs(trial.rho - rho) < RESOLUTION)) return false;
    trials.push({ ...attempt(rho, best()), rho });
    trials.sort((a, b) => a.rho - b.rho);
    return true;
  }

  tryAt(lower);
  tryAt(upper);
  if (trials.length < 3) tryAt((lower + upper) / 2);
  const costs = trials.map(({ cost }) => cost);
  const flat = Math.min(...costs) > (1 - LEAST_GAIN) * Math.max(...costs);
  while (!flat && trials.length >= 3 && trials.length < MOST_TRIALS) {
    const [left, middle, right] = trials.slice(clamp(trials.indexOf(best()) - 1, 0, trials.length - 3));
    const slope = (a: Trial<Outcome>, b: Trial<Outcome>): number => (b.cost - a.cost) / (b.rho - a.rho);
    const curvature = (slope(middle, right) - slope(left, middle)) / (right.rho - left.rho);
    if (
      !(curvature > 0) ||
      !tryAt(clamp((left.rho + middle.rho - slope(left, middle) / curvature) / 2, lower, upper))
    )
      break;
  }
  return best().cost < (1 - LEAST_GAIN) * first.cost ? best() : first;
}
