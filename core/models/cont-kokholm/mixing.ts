import { BLOCK_PATHS } from '../model.ts';
import { Draws, type FactorState, type Span } from './draws.ts';
import { INSTANT, jumpScale, jumpVariance, type Dynamics, type Tenor } from './dynamics.ts';
import { logMoment, type Factors } from './factors.ts';
import { Cells, type Mixture } from './mixture.ts';

// The mixing formula (Proposition 1): given Z and the jumps, the index is lognormal. A whole sample
// moves one interval at a time, in single precision, which is far finer than its error.

export interface Sampling {
  readonly seed: number;
  readonly paths: number;
}

/** Enough for a standard error below a quarter of a percent of an at-the-money option. */
export const DEFAULT_SAMPLING: Sampling = { seed: 1, paths: 131_072 };

export const wholeBlocks = (paths: number): number => BLOCK_PATHS * Math.ceil(paths / BLOCK_PATHS);

/** What the index needs of the variance paths over an interval: the paper's second step. */
export interface Drivers {
  readonly years: number;
  /** √(V / V₀), ΔZ and the sum of the jumps Y, on each path. */
  readonly roots: Float32Array;
  readonly increments: Float32Array;
  readonly jumpSums: Float32Array;
}

export const factorsToday = (paths: number): FactorState => ({
  diffusion: new Float32Array(paths),
  jump: new Float32Array(paths),
});

/** The drivers from the span's start to `until`, and the factors at its end. */
export function drive(
  factors: Factors,
  span: Span,
  state: FactorState,
  seed: number,
  until = span.end,
): { drivers: Drivers; next: FactorState } {
  const paths = state.jump.length;
  const [roots, increments, jumpSums] = [0, 0, 0].map(() => new Float32Array(paths));
  const next = factorsToday(paths);
  const draws = new Draws(factors, span);
  const logMean = logMoment(factors, 1, span.start);
  const { diffusion, jump } = state;
  for (let path = 0; path < paths; path++)
    roots[path] = Math.exp((factors.omega * diffusion[path] + jump[path] - logMean) / 2);
  for (let first = 0; first < paths; first += BLOCK_PATHS) {
    draws.draw(seed, first / BLOCK_PATHS);
    draws.advance(state, next, first);
    increments.set(draws.increments, first);
    for (let j = draws.jumpCount - 1; j >= 0 && draws.jumpAges[j] >= span.end - until; j--)
      jumpSums[first + draws.jumpPaths[j]] += draws.jumpSizes[j];
  }
  return { drivers: { years: until - span.start, roots, increments, jumpSums }, next };
}

/** The lognormal law of the index on each path: ln U of eq. 23 and the total variance of eq. 22. */
export interface Conditional {
  readonly logForwards: Float32Array;
  readonly variances: Float32Array;
  /** The expected quadratic variation so far. */
  variation: number;
}

export const indexToday = (paths: number): Conditional => ({
  logForwards: new Float32Array(paths),
  variances: new Float32Array(paths),
  variation: 0,
});

/**
 * Carries the laws across an interval. In an option's last interval nothing later depends on Z, so
 * `rho` is given as 0 there, and the whole diffusion is integrated exactly.
 */
export function mix(
  factors: Factors,
  rho: number,
  { forwardVariance, b }: Pick<Tenor, 'forwardVariance' | 'b'>,
  { years, roots, increments, jumpSums }: Drivers,
  from: Conditional,
  to: Conditional,
): Conditional {
  const { lambda, law } = factors;
  const unitJumpVariance = jumpVariance(factors, 1);
  for (let path = 0; path < roots.length; path++) {
    const root = roots[path];
    const scale = jumpScale(factors, b, root);
    const variance = Math.max(forwardVariance * root * root - unitJumpVariance * scale * scale, 0);
    const diffused = rho * (Math.sqrt(variance) * increments[path] - (rho * variance * years) / 2);
    const jumped = scale * jumpSums[path] - lambda * years * (law.moment(scale) - 1);
    to.logForwards[path] = from.logForwards[path] + diffused + jumped;
    to.variances[path] = from.variances[path] + (1 - rho * rho) * variance * years;
  }
  to.variation = from.variation + forwardVariance * years;
  return to;
}

/** The sample as an interval starts. */
interface Checkpoint {
  readonly factors: FactorState;
  readonly index: Conditional;
}

/** Later checkpoints are not kept, so memory stays bounded at any maturity. */
const KEPT_PATH_STEPS = 24 * DEFAULT_SAMPLING.paths;

/** The law of the index at any time, on one shared sample. */
export function indexMixtures(dynamics: Dynamics, sampling: Sampling): (years: number) => Mixture {
  const { factors, rho } = dynamics;
  const paths = wholeBlocks(sampling.paths);
  const kept: Checkpoint[] = [{ factors: factorsToday(paths), index: indexToday(paths) }];
  let furthest = { at: 0, checkpoint: kept[0] };
  const cells = new Cells();
  const atExpiry = indexToday(paths);

  return (years) => {
    const tenors = dynamics.tenorsUntil(Math.max(years - 2 * INSTANT, 0));
    const last = tenors.length - 1;
    let at = Math.min(last, kept.length - 1);
    let checkpoint = kept[at];
    if (furthest.at > at && furthest.at <= last) ({ at, checkpoint } = furthest);

    for (; at <= last; at++) {
      const tenor = tenors[at];
      const whole = years >= tenor.end - INSTANT;
      const { drivers, next } = drive(
        factors,
        tenor,
        checkpoint.factors,
        sampling.seed,
        whole ? tenor.end : years,
      );
      if (at === last) mix(factors, 0, tenor, drivers, checkpoint.index, atExpiry);
      if (!whole) break;
      checkpoint = {
        factors: next,
        index: mix(factors, rho, tenor, drivers, checkpoint.index, indexToday(paths)),
      };
      furthest = { at: at + 1, checkpoint };
      if (kept.length === at + 1 && kept.length * paths < KEPT_PATH_STEPS) kept.push(checkpoint);
    }
    return cells.merge(atExpiry.logForwards, atExpiry.variances, atExpiry.variation);
  };
}
