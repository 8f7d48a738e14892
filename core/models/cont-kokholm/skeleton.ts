import { fillNormals } from '../../numerics/random.ts';
import { BLOCK_PATHS } from '../model.ts';
import { Draws, streamOf } from './draws.ts';
import { jumpScale, jumpVariance, type Dynamics, type Tenor } from './dynamics.ts';
import { logMoment } from './factors.ts';

/** One interval of a block of paths. Each array has one entry a path. */
export interface SkeletonStep {
  readonly tenor: Tenor;
  readonly draws: Draws;
  /** As the interval starts: the factors A and B, ln(S / F), and the quadratic variation so far. */
  readonly diffusion: Float64Array;
  readonly jump: Float64Array;
  readonly logLevel: Float64Array;
  readonly variation: Float64Array;
  /** ∫ dS / S so far, with S over its forward: the gain of holding a constant amount of the index. */
  readonly gain: Float64Array;
  /** Over the interval: its variance as a multiple of its forward variance, and σ, c and μ of eq. 15. */
  readonly ratio: Float64Array;
  readonly vol: Float64Array;
  readonly scale: Float64Array;
  readonly drift: Float64Array;
  /** The increment of the part of the index's Brownian motion that is independent of Z. */
  readonly ownIncrements: Float64Array;
}

function emptyStep(dynamics: Dynamics, tenor: Tenor): SkeletonStep {
  const row = (): Float64Array => new Float64Array(BLOCK_PATHS);
  return {
    tenor,
    draws: new Draws(dynamics.factors, tenor),
    diffusion: row(),
    jump: row(),
    logLevel: row(),
    variation: row(),
    gain: row(),
    ratio: row(),
    vol: row(),
    scale: row(),
    drift: row(),
    ownIncrements: row(),
  };
}

/** Eq. 11, 18 and 27: the interval's variance, shared between the diffusion and the jumps. */
function fixCoefficients({ factors }: Dynamics, step: SkeletonStep, logMean: number): void {
  const { omega, lambda, law } = factors;
  const { forwardVariance, b } = step.tenor;
  const unitJumpVariance = jumpVariance(factors, 1);
  for (let path = 0; path < BLOCK_PATHS; path++) {
    const root = Math.exp((omega * step.diffusion[path] + step.jump[path] - logMean) / 2);
    const scale = jumpScale(factors, b, root);
    const variance = Math.max(forwardVariance * root * root - unitJumpVariance * scale * scale, 0);
    step.ratio[path] = root * root;
    step.scale[path] = scale;
    step.vol[path] = Math.sqrt(variance);
    step.drift[path] = -variance / 2 - lambda * (law.moment(scale) - 1);
  }
}

/** Eq. 15 and 16. */
function cross({ rho }: Dynamics, step: SkeletonStep, next: SkeletonStep): void {
  const { draws, vol, scale, drift, ownIncrements } = step;
  const years = step.tenor.end - step.tenor.start;
  const own = Math.sqrt(1 - rho * rho);
  draws.advance(step, next);
  for (let path = 0; path < BLOCK_PATHS; path++) {
    const increment = rho * draws.increments[path] + own * ownIncrements[path];
    const move = drift[path] * years + vol[path] * increment;
    const variance = vol[path] * vol[path] * years;
    next.logLevel[path] = step.logLevel[path] + move;
    next.variation[path] = step.variation[path] + variance;
    next.gain[path] = step.gain[path] + move + variance / 2;
  }
  for (let j = 0; j < draws.jumpCount; j++) {
    const path = draws.jumpPaths[j];
    const jump = scale[path] * draws.jumpSizes[j];
    next.logLevel[path] += jump;
    next.variation[path] += jump * jump;
    next.gain[path] += Math.expm1(jump);
  }
}

export interface Skeleton {
  /** One for each interval that has started by the horizon. Their arrays hold the block last drawn. */
  readonly steps: readonly SkeletonStep[];
  draw(block: number): void;
}

/** Exact paths on the tenor dates. They depend on the parameters, the seed and the block alone. */
export function skeletonOf(dynamics: Dynamics, horizon: number, seed: number): Skeleton {
  const steps = dynamics.tenorsUntil(horizon).map((tenor) => emptyStep(dynamics, tenor));
  const logMeans = steps.map(({ tenor }) => logMoment(dynamics.factors, 1, tenor.start));

  function draw(block: number): void {
    steps.forEach((step, i) => {
      const { tenor, ownIncrements } = step;
      const root = Math.sqrt(tenor.end - tenor.start);
      step.draws.draw(seed, block);
      fillNormals(ownIncrements, streamOf(tenor, 'index', seed, block));
      for (let path = 0; path < BLOCK_PATHS; path++) ownIncrements[path] *= root;
      fixCoefficients(dynamics, step, logMeans[i]);
      if (i + 1 < steps.length) cross(dynamics, step, steps[i + 1]);
    });
  }
  return { steps, draw };
}
