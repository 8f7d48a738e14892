import { weightSlope } from '../../models/joint/weights.ts';
import { pathArray, type Sample } from '../../models/joint/sample.ts';
import { jointSumsKernel } from '../../numerics/generated/joint-sums.ts';
import { choleskySolve, dot, ridgedFactor } from '../../numerics/linear.ts';

// The weights nearest to even that meet soft constraints are logistic in multipliers λ, which minimise
// the convex dual  mean Φ(λ · g) − λ · target + ½ Σ (tolerance × λ)²,  where Φ′ is the weight.
// A Hessian costs some thirty gradients, so each Newton step is followed by quasi-Newton ones on it.

export interface Dual {
  readonly sample: Sample;
  readonly targets: Float64Array;
  readonly tolerances: Float64Array;
  readonly cap: number;
}

export interface Solution {
  readonly multipliers: Float64Array;
  readonly weights: Float64Array;
  /** As a share of the paths. */
  readonly effectiveSample: number;
  readonly converged: boolean;
}

export interface Watch {
  /** After each step: from 0 to 1, and each constraint's mean less its target. */
  step(fraction: number, misses: Float64Array): void;
  /** The search gives up on a sample that stays below this, since it would not be used. */
  readonly leastEffectiveSample: number;
}

/** Of the squared Newton decrement: no price is then off its optimum by 0.03% of its payoff's deviation. */
const CONVERGED = 1e-7;
const STEPS_A_HESSIAN = 14;
const MAX_HESSIANS = 6;
/** The first Hessian is taken far from the optimum, so these paths give as good a one as all. */
const ROUGH_PATHS = 32_768;

export function effectiveShare(weights: Float64Array): number {
  let sum = 0;
  for (const weight of weights) sum += weight;
  return (sum * sum) / dot(weights, weights) / weights.length;
}

/** A step, and the change that it made in the gradient. */
interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

function addScaled(to: Float64Array, scale: number, from: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] += scale * from[i];
}

/** Minus the inverse Hessian times the gradient, by the two loops of limited-memory BFGS. */
function descent(factor: Float64Array, secants: readonly Secant[], gradient: Float64Array): Float64Array {
  const rest = gradient.map((slope) => -slope);
  const shares = secants.map(() => 0);
  for (let i = secants.length - 1; i >= 0; i--) {
    const { step, change } = secants[i];
    shares[i] = dot(step, rest) / dot(step, change);
    addScaled(rest, -shares[i], change);
  }
  const direction = choleskySolve(factor, rest);
  secants.forEach(({ step, change }, i) =>
    addScaled(direction, shares[i] - dot(change, direction) / dot(step, change), step),
  );
  return direction;
}

export async function solveDual({ sample, targets, tolerances, cap }: Dual, watch: Watch): Promise<Solution> {
  const { paths } = sample;
  const multipliers = new Float64Array(targets.length);
  const ridge = tolerances.map((tolerance) => tolerance * tolerance);
  const kernel = jointSumsKernel.create();
  const [scores, moves, tried, sums] = kernel.scratch(paths, paths, paths, 2);
  const [weights, slopes, along] = [pathArray(paths).fill(1), pathArray(paths), pathArray(paths)];
  let misses = (await sample.means(weights)).map((mean, i) => mean - targets[i]);
  const gradientNow = (): Float64Array => misses.map((miss, i) => miss + ridge[i] * multipliers[i]);

  /** Scores are linear along a direction, so the lowest point on it needs no pass over the features. */
  function moveAlong(direction: Float64Array, slopeAtStart: number): number {
    const fixed = direction.reduce((sum, d, i) => sum + d * (ridge[i] * multipliers[i] - targets[i]), 0);
    const stiffness = direction.reduce((sum, d, i) => sum + ridge[i] * d * d, 0);
    moves.set(along);
    let [low, high, length] = [0, Infinity, 1];
    for (let trial = 0; ; trial++) {
      kernel.exports.weighAlong(
        scores.byteOffset,
        moves.byteOffset,
        tried.byteOffset,
        paths,
        length,
        cap,
        sums.byteOffset,
      );
      const slope = sums[0] / paths + fixed + length * stiffness;
      if (Math.abs(slope) < 0.1 * Math.abs(slopeAtStart) || trial === 30) break;
      [low, high] = slope < 0 ? [length, high] : [low, length];
      const newton = length - slope / (sums[1] / paths + stiffness);
      length =
        newton > low && newton < Math.min(high, 4 * length) ? newton : Math.min((low + high) / 2, 4 * length);
    }
    weights.set(tried);
    addScaled(scores, length, along);
    addScaled(multipliers, length, direction);
    return length;
  }

  const ended = (converged: boolean): Solution => ({
    multipliers,
    weights,
    effectiveSample: effectiveShare(weights),
    converged,
  });
  let [firstDecrement, reached] = [0, 0];
  for (let hessians = 0; hessians < MAX_HESSIANS; hessians++) {
    for (let path = 0; path < paths; path++) slopes[path] = weightSlope(weights[path], cap);
    const factor = ridgedFactor(
      await sample.secondMoments(slopes, hessians === 0 ? Math.min(paths, ROUGH_PATHS) : paths),
      ridge,
    );
    if (!factor) return ended(false);
    const secants: Secant[] = [];
    for (let steps = 0; steps < STEPS_A_HESSIAN; steps++) {
      const gradient = gradientNow();
      const direction = descent(factor, secants, gradient);
      const decrement = -dot(direction, gradient);
      if (!(decrement > CONVERGED)) return ended(decrement >= 0);
      firstDecrement ||= decrement;
      await sample.scores(direction, along);
      const length = moveAlong(direction, -decrement);
      misses = (await sample.means(weights)).map((mean, i) => mean - targets[i]);
      const secant = {
        step: direction.map((d) => length * d),
        change: gradientNow().map((slope, i) => slope - gradient[i]),
      };
      if (dot(secant.step, secant.change) > 0) secants.push(secant);
      reached = Math.max(
        reached,
        Math.log(firstDecrement / decrement) / Math.log(firstDecrement / CONVERGED),
      );
      watch.step(reached, misses);
    }
    if (effectiveShare(weights) < watch.leastEffectiveSample) return ended(false);
  }
  return ended(false);
}
