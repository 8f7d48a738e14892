/**
 * Carr and Lee's hedge of a volatility swap. √Q is a mix of exponentials, 1/√π ∫ (1 − e^(−u²Q)) / u² du, and
 * each e^(−λQ) is hedged by the correlation-immune pair of power claims θ (F_T / F)^p, with −θp of their
 * value in futures. The hedge needs only the claims' prices; Heston's model stands in for the market.
 */
import * as C from '../../numerics/complex.ts';
import type { Complex } from '../../numerics/complex.ts';
import type { HestonParameters } from '../../models/heston/parameters.ts';
import { logReturnTransform, variationAhead, variationLaplace } from '../../models/heston/transform.ts';
import { TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import { type DailyPath, type HedgedPath, type Hedger, REBALANCING_DAYS } from './hedged-path.ts';
import { type Simulation } from './settings.ts';

const MOST_NODES = 1600;
/** The midpoint rule in u is exact to e^(−π² / h²Q), so its step is set by the largest Q worth hedging. */
const DEVIATIONS_COVERED = 14;
/** Claims worth less than e to this are left out. */
const NEGLIGIBLE = -14;

interface Claim {
  readonly lambda: number;
  readonly power: Complex;
  /** θ times the weight of its node. A complex claim stands for its conjugate too. */
  readonly amount: Complex;
}

/** Twice as far as the claims are worth anything at the start, for the paths that turn out quiet. */
function nodesNeeded(heston: HestonParameters, years: number, step: number): number {
  const exponentAt = (node: number): number =>
    variationLaplace(heston, 0, years, C.complex((node * step) ** 2)).re;
  let nodes = 1;
  while (nodes < MOST_NODES && exponentAt(nodes / 2) > NEGLIGIBLE) nodes++;
  return nodes;
}

function claimsOf(step: number, nodes: number): Claim[] {
  return Array.from({ length: nodes }, (_, node) => ((node + 0.5) * step) ** 2).flatMap((lambda) => {
    const weight = -step / (lambda * Math.sqrt(Math.PI));
    const root = C.sqrt(C.complex(1 - 8 * lambda || 1e-12));
    return (root.im === 0 ? [1, -1] : [1]).map((sign, _, signs) => {
      const theta = C.shift(C.divide(C.complex(-sign / 2), root), 0.5);
      const power = C.shift(C.scale(root, sign / 2), 0.5);
      return { lambda, power, amount: C.scale(theta, (2 * weight) / signs.length) };
    });
  });
}

/** A claim is worth exp(A + B v). These are the four parts of A and B of every claim, so long before expiry. */
function exponentsOf(heston: HestonParameters, claims: readonly Claim[], years: number): Float64Array {
  const table = new Float64Array(4 * claims.length);
  const [atNoVariance, atUnitVariance] = [0, 1].map((v0) => ({ ...heston, v0 }));
  for (const [i, { power }] of years > 0 ? claims.entries() : []) {
    const a = logReturnTransform(atNoVariance, 0, years, power);
    const sum = logReturnTransform(atUnitVariance, 0, years, power);
    table.set([a.re, a.im, sum.re - a.re, sum.im - a.im], 4 * i);
  }
  return table;
}

/** The portfolio bought at one rebalancing. */
interface Holding {
  day: number;
  accrued: number;
  value: number;
  /** The futures sold, as an amount of the index. */
  delta: number;
  /** The slope of `value` + `delta` in accrued variance, and that of `delta` in the variance rate. */
  vega: number;
  vanna: number;
}

export function volatilityHedger(simulation: Simulation): Hedger {
  const { days, v0, xi } = simulation;
  const years = days / TRADING_DAYS_PER_YEAR;
  const { floor, slope } = variationAhead(simulation, years);
  const mean = floor + slope * v0;
  const deviation = xi * slope * Math.sqrt(mean / 3) + mean * Math.sqrt(2 / days);
  const step = 1 / Math.sqrt(mean + DEVIATIONS_COVERED * deviation);
  const claims = claimsOf(step, nodesNeeded(simulation, years, step));
  const exponents: Float64Array[] = [];
  /** The rule's sum of 1 / u², over all its nodes. */
  const bonds = Math.PI ** 1.5 / (2 * step);
  const annualised = 1 / Math.sqrt(years);

  /** The portfolio made for `accrued`, after ln F has moved. `into` takes the risks of a fresh one. */
  function valueOf(day: number, variance: number, accrued: number, move: number, into?: Holding): number {
    const table = (exponents[day] ??= exponentsOf(simulation, claims, (days - day) / TRADING_DAYS_PER_YEAR));
    let [value, delta, vega, vanna] = [bonds, 0, 0, 0];
    for (let i = 0; i < claims.length; i++) {
      const { lambda, power, amount } = claims[i];
      const exponent = table[4 * i] + table[4 * i + 2] * variance - lambda * accrued;
      if (exponent < NEGLIGIBLE) break;
      const size = Math.exp(exponent + power.re * move);
      const angle = table[4 * i + 1] + table[4 * i + 3] * variance + power.im * move;
      const cos = size * Math.cos(angle);
      const sin = size * Math.sin(angle);
      const re = amount.re * cos - amount.im * sin;
      value += re;
      if (!into) continue;
      const im = amount.re * sin + amount.im * cos;
      const deltaRe = power.re * re - power.im * im;
      delta += deltaRe;
      vega -= lambda * (re + deltaRe);
      vanna += deltaRe * table[4 * i + 2] - (power.re * im + power.im * re) * table[4 * i + 3];
    }
    if (into) Object.assign(into, { day, accrued, value, delta, vega, vanna });
    return value;
  }

  function holdingOn(day: number, variance: number, accrued: number): Holding {
    const holding = { day, accrued, value: 0, delta: 0, vega: 0, vanna: 0 };
    valueOf(day, variance, accrued, 0, holding);
    return holding;
  }
  const opening = holdingOn(0, v0, 0);

  function hedge({ logLevels, variances }: DailyPath): HedgedPath {
    const held = REBALANCING_DAYS.map(() => opening);
    const gains = REBALANCING_DAYS.map(() => 0);
    let [accrued, cubic, correlation] = [0, 0, 0];
    for (let day = 1; day <= days; day++) {
      const move = logLevels[day] - logLevels[day - 1];
      accrued += move * move;
      cubic -= (held[0].vega * move ** 3) / 3;
      correlation -= held[0].vanna * move * (variances[day] - variances[day - 1]);
      const fresh = holdingOn(day, variances[day], accrued);
      for (const [i, every] of REBALANCING_DAYS.entries()) {
        if (day % every !== 0 && day < days) continue;
        const old = held[i];
        const moved = logLevels[day] - logLevels[old.day];
        gains[i] +=
          valueOf(day, variances[day], old.accrued, moved) - old.value - old.delta * Math.expm1(moved);
        held[i] = fresh;
      }
    }
    const payoff = Math.sqrt(accrued);
    return {
      payoff: annualised * payoff,
      errors: gains.map((gain) => annualised * (payoff - opening.value - gain)),
      parts: [annualised * cubic, annualised * correlation],
    };
  }
  return { days, price: annualised * opening.value, parts: ['Cubic term', 'Correlation'], hedge };
}
