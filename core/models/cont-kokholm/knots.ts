import { fillNormals } from '../../numerics/random.ts';
import { BLOCK_PATHS } from '../model.ts';
import type { Dynamics } from './dynamics.ts';
import { decayedYears } from './jumps.ts';
import type { SkeletonStep } from './skeleton.ts';
import { knotStream, shockLaw } from './span.ts';

/** The whole state of a block of paths at a time inside an interval. */
export interface Knot {
  /** Years since the interval started. */
  readonly offset: number;
  readonly diffusion: Float64Array;
  readonly jump: Float64Array;
  /** The index's Brownian motion W since the interval started. */
  readonly brownian: Float64Array;
}

/** The law of (ΔZ, shock) over the first part of a span, given both over the whole span. */
interface Split {
  /** The regressions on the whole ΔZ, and on what the whole shock has beyond it. */
  readonly incrementGains: readonly [number, number];
  readonly shockGains: readonly [number, number];
  readonly slope: number;
  /** The Cholesky factor of what is left: its first column, then its last entry. */
  readonly noise: readonly [number, number, number];
}

function splitLaw(k1: number, part: number, whole: number): Split {
  const { slope, rest } = shockLaw(k1, whole);
  const kept = Math.exp(-k1 * (whole - part));
  const [once, twice] = [decayedYears(k1, part), decayedYears(2 * k1, part)];
  // With no decay the shock is ΔZ itself, and tells nothing more.
  const precision = rest * rest > 1e-10 * whole ? 1 / (rest * rest) : 0;
  const [incrementLink, shockLink] = [kept * once - slope * part, kept * twice - slope * once];
  const incrementVariance = part - (part * part) / whole - incrementLink ** 2 * precision;
  const covariance = once - (part * once) / whole - incrementLink * shockLink * precision;
  const shockVariance = twice - (once * once) / whole - shockLink ** 2 * precision;
  const first = Math.sqrt(Math.max(incrementVariance, 0));
  const shared = first > 0 ? covariance / first : 0;
  return {
    incrementGains: [part / whole, incrementLink * precision],
    shockGains: [once / whole, shockLink * precision],
    slope,
    noise: [first, shared, Math.sqrt(Math.max(shockVariance - shared * shared, 0))],
  };
}

export interface Knots {
  /** One for each offset asked for. */
  readonly knots: readonly Knot[];
  /** Fills them for the block that the skeleton holds. */
  draw(block: number): void;
}

/** The state at rising offsets strictly inside an interval, drawn back from its end given the skeleton. */
export function knotsOf(
  dynamics: Dynamics,
  step: SkeletonStep,
  offsets: readonly number[],
  seed: number,
): Knots {
  const { rho, factors } = dynamics;
  const { k1, k2 } = factors;
  const { tenor } = step;
  const years = tenor.end - tenor.start;
  const row = (): Float64Array => new Float64Array(BLOCK_PATHS);
  const knots = offsets.map((offset) => ({ offset, diffusion: row(), jump: row(), brownian: row() }));
  const wholes = offsets.map((_, i) => offsets[i + 1] ?? years);
  const splits = offsets.map((offset, i) => splitLaw(k1, offset, wholes[i]));
  const normals = new Float64Array(3 * BLOCK_PATHS * offsets.length);
  const [increments, shocks, ownIncrements] = [row(), row(), row()];

  function drawDiffusion(i: number): void {
    const { offset, diffusion, brownian } = knots[i];
    const { incrementGains, shockGains, slope, noise } = splits[i];
    const ownNoise = Math.sqrt(offset * (1 - offset / wholes[i]));
    const [own, kept] = [Math.sqrt(1 - rho * rho), Math.exp(-k1 * offset)];
    for (let path = 0, at = 3 * BLOCK_PATHS * (knots.length - 1 - i); path < BLOCK_PATHS; path++, at += 3) {
      const whole = increments[path];
      const beyond = shocks[path] - slope * whole;
      increments[path] = incrementGains[0] * whole + incrementGains[1] * beyond + noise[0] * normals[at];
      shocks[path] =
        shockGains[0] * whole + shockGains[1] * beyond + noise[1] * normals[at] + noise[2] * normals[at + 1];
      ownIncrements[path] = incrementGains[0] * ownIncrements[path] + ownNoise * normals[at + 2];
      diffusion[path] = kept * step.diffusion[path] + shocks[path];
      brownian[path] = rho * increments[path] + own * ownIncrements[path];
    }
  }

  function gatherJumps(): void {
    let j = step.jumpCount - 1;
    knots.forEach(({ offset, jump }, i) => {
      const before = i > 0 ? knots[i - 1].jump : step.jump;
      const kept = Math.exp(-k2 * (offset - (i > 0 ? offsets[i - 1] : 0)));
      for (let path = 0; path < BLOCK_PATHS; path++) jump[path] = kept * before[path];
      for (; j >= 0 && step.jumpAges[j] >= years - offset; j--)
        jump[step.jumpPaths[j]] += step.jumpSizes[j] * Math.exp(-k2 * (step.jumpAges[j] - years + offset));
    });
  }

  function draw(block: number): void {
    if (knots.length === 0) return;
    fillNormals(normals, { seed, block, stream: knotStream(tenor) });
    increments.set(step.increments);
    shocks.set(step.shocks);
    ownIncrements.set(step.ownIncrements);
    for (let i = knots.length - 1; i >= 0; i--) drawDiffusion(i);
    gatherJumps();
  }
  return { knots, draw };
}
