import { HESTON_PARAMETERS, type HestonParameters } from '../../models/heston/parameters.ts';
import { logMoment } from '../../models/heston/transform.ts';
import { hestonSmileKernel } from '../../numerics/generated/heston-smile.ts';

const ROWS = 1 + HESTON_PARAMETERS.length;
/** Only a correlation near ±1 with little variance needs as many; the sum is then cut short. */
const MOST_NODES = 8192;

/** How far from the money, on one side, options fall below the tolerance: Chernoff's bound at its best power. */
function reach(parameters: HestonParameters, years: number, side: number, tolerance: number): number {
  let best = -2 * Math.log(tolerance);
  for (let power = 0.8; power < 1e4; power *= 1.4) {
    const bound =
      (logMoment(parameters, years, 0.5 + side * power) - Math.log(tolerance * (1 + power))) / power;
    if (!(bound < best)) break;
    best = bound;
  }
  return best;
}

/**
 * Out-of-the-money prices on a unit forward at rising `ks`, good to about `tolerance`, then their
 * derivatives in the order of HESTON_PARAMETERS. The rows last until the next call.
 *
 * It is Lewis's integral by the trapezium rule, whose only error is that strikes a period apart are added
 * together. The payoffs' share of that sum is a geometric series; the period makes the rest negligible.
 */
export function smileWithGradient(
  parameters: HestonParameters,
  years: number,
  ks: Float64Array,
  tolerance: number,
): Float64Array[] {
  const { v0, kappa, theta, xi, rho } = parameters;
  const [lowest, highest] = [Math.min(ks[0], 0), Math.max(ks[ks.length - 1], 0)];
  const period = Math.max(
    reach(parameters, years, -1, tolerance) + highest,
    reach(parameters, years, 1, tolerance) - lowest,
    highest - lowest,
  );
  const step = (2 * Math.PI) / period;
  const kernel = hestonSmileKernel.shared();
  const { transform, sumWaves } = kernel.exports;
  const row = ks.length + (ks.length % 2);
  const [nodes, strikes, sums] = kernel.scratch(2 * ROWS * MOST_NODES, row, ROWS * row);
  strikes.fill(0).set(ks);
  const count = transform(
    nodes.byteOffset,
    MOST_NODES,
    step,
    10 * tolerance,
    years,
    v0,
    kappa,
    theta,
    xi,
    rho,
  );
  sumWaves(nodes.byteOffset, count, step, strikes.byteOffset, ks.length, sums.byteOffset, row);

  const aliased = 1 / Math.expm1(period / 2);
  for (let i = 0; i < ks.length; i++) {
    const root = Math.exp(ks[i] / 2);
    for (let at = i; at < sums.length; at += row) sums[at] *= (-root * step) / Math.PI;
    sums[i] += Math.min(root * root, 1) + (1 + root * root) * aliased;
  }
  return Array.from({ length: ROWS }, (_, at) => sums.subarray(at * row, at * row + ks.length));
}
