import * as C from '../numerics/complex.ts';
import type { Complex } from '../numerics/complex.ts';
import { fourierIntegral } from '../numerics/fourier-integral.ts';
import { integrate } from '../numerics/quadrature.ts';

/** The law of X = floor + Y, where Y ≥ 0 is known by its Laplace transform. */
export interface LaplaceLaw {
  readonly mean: number;
  /** E (strike − X)⁺. */
  put(strike: number): number;
  /** E √X. */
  rootMean(): number;
  /** E (strike − √X)⁺. */
  rootPut(strike: number): number;
  /** E X^power; Infinity where there is none. */
  moment(power: number): number;
}

/** Below this a variance is taken as certain. */
const NEGLIGIBLE = 1e-14;

/** Puts on a variable of mean 1, by Bromwich's integral of L(s) / s² along Re s = 1 / reach. */
function unitPuts(logLaplace: (s: Complex) => Complex): (strike: number) => number {
  const byReach = new Map<number, (x: number) => number>();
  return (strike) => {
    if (strike <= 0) return 0;
    const reach = 8 ** Math.ceil(Math.log2(Math.max(strike / 2, 1)) / 3);
    let integral = byReach.get(reach);
    if (!integral) {
      const transform = (u: number): Complex => {
        const logS = C.complex(Math.log(Math.hypot(1 / reach, u)), Math.atan(u * reach));
        return C.subtract(logLaplace(C.complex(1 / reach, u)), C.scale(logS, 2));
      };
      integral = fourierIntegral(transform, 1 / reach, 1e-12 * reach);
      byReach.set(reach, integral);
    }
    return Math.max((Math.exp(strike / reach) * integral(strike)) / Math.PI, strike - 1, 0);
  };
}

/** Where a put on a variable of mean 1 bends: towards 0, and within some deviations of the mean. */
function bends(logLaplace: (s: Complex) => Complex): number[] {
  const probe = 1e-3;
  const deviation = Math.sqrt(Math.max(-2 * logLaplace(C.complex(0, probe)).re, 0)) / probe;
  const around = [-8, -4, -2, 0, 2, 4, 8].map((count) => 1 + count * deviation);
  const octaves = Array.from({ length: 40 }, (_, i) => 4 ** (i - 8));
  return [0, ...new Set([...around, ...octaves].filter((edge) => edge > 0))].sort((a, b) => a - b);
}

/**
 * For a power below 1 and a mean of 1: E X^p − 1 = ∫ (L(s) − exp(−s)) s^(−p−1) ds / Γ(−p) (Schürger,
 * 2002). The gap between the two transforms dies at both ends of ln s, where the trapezium rule is best.
 */
function lowMoment(logLaplace: (s: Complex) => Complex, power: number): number {
  const step = 0.3 / Math.sqrt(Math.max(-power, 1));
  let [gap, gamma, term] = [0, 0, 0];
  for (let logS = -24; logS < 70; logS += step) {
    const s = Math.exp(logS);
    const log = logLaplace(C.complex(s)).re;
    term = -Math.exp(log - power * logS) * Math.expm1(Math.min(-s - log, 0));
    gap += term;
    gamma += Math.exp((2 - power) * logS - s);
  }
  if (power < 0 && term > 1e-9 * (gap + gamma)) return Infinity;
  // The second sum is Γ(2 − p), which is p (p − 1) Γ(−p).
  return 1 + (power * (power - 1) * gap) / gamma;
}

/** E X^p is Γ(p + 1) / 2πi × ∫ E exp(zX) z^(−p−1) dz up the line Re z = c; a constant gives the factor. */
function highMoment(logLaplace: (s: Complex) => Complex, power: number): number {
  let c = power + 1;
  while (!(logLaplace(C.complex(-1.5 * c)).re < 3 * c + power) && c > 1e-9) c /= 1.25;
  const line = (logGrowth: (z: Complex) => Complex, at: number): number => {
    const logRatio = (u: number): Complex => C.scale(C.log1p(C.complex(0, u / at)), power + 1);
    const peak = logGrowth(C.complex(at)).re;
    const integrand = (u: number): Complex =>
      C.shift(C.subtract(logGrowth(C.complex(at, u)), logRatio(u)), -peak);
    return Math.log(fourierIntegral(integrand, at / 2, 1e-13 * at)(0)) + peak - (power + 1) * Math.log(at);
  };
  return Math.exp(line((z) => logLaplace(C.scale(z, -1)), c) - line((z) => z, power + 1));
}

const unitMoment = (logLaplace: (s: Complex) => Complex, power: number): number =>
  power === 0 || power === 1 ? 1 : (power < 1 ? lowMoment : highMoment)(logLaplace, power);

/** `logLaplace` is s ↦ ln E exp(−sY), with a real part of Infinity where that mean is infinite; `meanAbove` is E Y. */
export function laplaceLaw(
  logLaplace: (s: Complex) => Complex,
  meanAbove: number,
  floor: number,
): LaplaceLaw {
  const mean = floor + meanAbove;
  if (meanAbove < NEGLIGIBLE) {
    const root = Math.sqrt(mean);
    return {
      mean,
      put: (strike) => Math.max(strike - mean, 0),
      rootMean: () => root,
      rootPut: (strike) => Math.max(strike - root, 0),
      moment: (power) => mean ** power,
    };
  }
  const unitLaplace = (s: Complex): Complex => logLaplace(C.scale(s, 1 / meanAbove));
  const unitPut = unitPuts(unitLaplace);
  const put = (strike: number): number => meanAbove * unitPut((strike - floor) / meanAbove);

  // The put on √X is a put on X and a strip of lower puts, whose sums are shared between strikes.
  let edges: number[] | undefined;
  const sums = [0];
  const strip = (from: number, to: number): number =>
    integrate((root) => put(root * root) / (2 * root * root), from, to, 1);
  function rootPut(strike: number): number {
    edges ??= bends(unitLaplace).map((edge) => Math.sqrt(floor + meanAbove * edge));
    if (strike <= edges[0]) return 0;
    let panel = 0;
    for (; edges[panel + 1] < strike; panel++)
      sums[panel + 1] ??= sums[panel] + strip(edges[panel], edges[panel + 1]);
    return put(strike * strike) / (2 * strike) + sums[panel] + strip(edges[panel], strike);
  }
  const moment = (power: number): number =>
    mean ** power *
    unitMoment((s) => C.subtract(logLaplace(C.scale(s, 1 / mean)), C.scale(s, floor / mean)), power);
  return { mean, put, rootMean: () => moment(0.5), rootPut, moment };
}
