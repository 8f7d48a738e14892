import type { Market } from '../../market/market.ts';
import { weightOf } from '../../models/joint/weights.ts';
import { isOptions, type Family, type JointFile } from '../../models/joint/file.ts';
import { gather } from '../../models/joint/layout.ts';
import { yearsTo } from '../../models/joint/model.ts';
import { drawSample, pathArray } from '../../models/joint/sample.ts';
import { BLOCK_PATHS } from '../../models/model.ts';
import { choleskySolve, dot, ridgedFactor } from '../../numerics/linear.ts';
import { marketOf, resolveTrade } from '../../products/resolve.ts';
import type { Trade } from '../../products/trade.ts';
import { VIX_FUTURE_MULTIPLIER, VIX_OPTION_MULTIPLIER } from '../../products/vix.ts';
import { Refusal } from '../../refusal.ts';
import type { Run } from '../../run.ts';
import { OPTION_MULTIPLIER } from '../details/orders.ts';
import { pathValues } from '../model/path-values.ts';
import type { HedgeLeg, JointHedge } from './results.ts';

// The hedge that leaves the least variance is the regression of the payoff on the fit's constraints.
// The fit's tolerances are its ridge: a leg has to earn its spread.

/** A leg that moves less than this share of the payoff's deviation is left out. */
const NEGLIGIBLE = 2e-3;
const POOR_HEDGE = 0.8;

interface Moments {
  /** Weighted means of g gᵀ and of g × the payoff less its mean, for the constraints' payoffs g. */
  readonly matrix: Float64Array;
  readonly cross: Float64Array;
  readonly ridge: Float64Array;
}

/** The coefficients of some constraints, and the variance that they remove. */
function regress(
  { matrix, cross, ridge }: Moments,
  chosen: readonly number[],
): { coefficients: Float64Array; removed: number } {
  const pick = (values: Float64Array): Float64Array => Float64Array.from(chosen, (i) => values[i]);
  const part = Float64Array.from(chosen.flatMap((i) => chosen.map((j) => matrix[i * cross.length + j])));
  const factor = ridgedFactor(part, pick(ridge));
  if (!factor)
    throw new Refusal(
      "The joint model's instruments cannot be told apart on its paths. Calibrate it with more paths.",
    );
  const coefficients = choleskySolve(factor, pick(cross));
  const shrinkage = dot(
    pick(ridge),
    coefficients.map((coefficient) => coefficient * coefficient),
  );
  return { coefficients, removed: dot(coefficients, pick(cross)) + shrinkage };
}

/** Constraint 0 of a family of options is its forward, and the rest are its strikes. */
function legOf(
  family: Family,
  constraint: number,
  coefficient: number,
  market: Market,
  years: number,
): HedgeLeg {
  const { kind, date, knots, forward = 1 } = family;
  const underlying = kind === 'vix' ? 'VIX' : market.underlying;
  if (constraint === 0) {
    const sensitivity = coefficient / forward;
    const multiplier = kind === 'vix' ? VIX_FUTURE_MULTIPLIER : OPTION_MULTIPLIER * market.discount(years);
    return {
      underlying,
      expiry: date,
      instrument: 'future',
      sensitivity,
      contracts: -sensitivity / multiplier,
    };
  }
  const knot = knots[constraint - 1];
  const sensitivity = coefficient / (forward * market.discount(years));
  return {
    underlying,
    expiry: date,
    instrument: knot < 1 ? 'put' : 'call',
    strike: Number((knot * forward).toPrecision(10)),
    sensitivity,
    contracts: -sensitivity / (kind === 'vix' ? VIX_OPTION_MULTIPLIER : OPTION_MULTIPLIER),
  };
}

/** A trade's sensitivity to each option and future of a joint fit, with the index traded between the model's dates. */
export async function jointHedge(
  trade: Trade,
  snapshot: Market,
  file: JointFile,
  run: Run,
): Promise<JointHedge> {
  const market = marketOf(trade, snapshot);
  if (market.date !== file.date)
    throw new Refusal(
      `The joint model was fitted on ${file.date}, so its options are not those of ${market.date}. Calibrate it on this market for a hedge.`,
    );
  const contract = resolveTrade(trade, market);
  if (contract.settled) throw new Refusal('The payoff is fixed, so there is nothing left to hedge.');

  run.progress({ stage: 'Drawing paths', fraction: 0 });
  const sample = await drawSample(file, run);
  const [weights, weighted] = [pathArray(file.paths), pathArray(file.paths)];
  await sample.scores(gather(file.families, 'multipliers'), weights);
  const valuesOf = pathValues(trade, market, file);
  const payoffs = new Float64Array(file.paths);
  for (let first = 0; first < file.paths; first += BLOCK_PATHS) {
    run.progress({ stage: 'Valuing the trade on each path', fraction: 0.2 + (0.4 * first) / file.paths });
    payoffs.set(valuesOf(first / BLOCK_PATHS), first);
  }
  weights.set(weights.map((pathScore) => weightOf(pathScore, file.weightCap)));
  const mean = dot(weights, payoffs) / file.paths;
  weighted.set(payoffs.map((payoff, path) => weights[path] * (payoff - mean)));
  const variance =
    dot(
      weighted,
      payoffs.map((payoff) => payoff - mean),
    ) / file.paths;
  if (!(variance > 1e-16 * mean * mean))
    throw new Refusal('The trade pays the same on every path, so there is nothing to hedge.');

  run.progress({ stage: 'Regressing on the instruments', fraction: 0.6 });
  const ridge = gather(file.families, 'tolerances').map((tolerance) => tolerance * tolerance);
  const moments = { matrix: await sample.secondMoments(weights), cross: await sample.means(weighted), ridge };

  // Options that outlive the trade would only add noise, and the log contract is not quoted.
  const end = contract.window?.kind === 'swap' ? contract.window.to : (contract.times().at(-1) ?? 0);
  const covering = file.families.find(
    ({ kind, date }) => kind === 'index' && yearsTo(file, date) >= end - 1e-9,
  );
  const constraints = file.families.flatMap((family, i) => {
    const { firstConstraint, loadings } = sample.layout.places[i];
    const isHeld = family.kind === 'mass' || isOptions(family.kind);
    const lastDate = family.kind.startsWith('drift')
      ? family.date < (covering?.date ?? '9')
      : family.date <= (covering?.date ?? '9');
    return loadings
      .map((_, own) => ({ family, own, at: firstConstraint + own, isHeld }))
      .filter(
        ({ own }) =>
          lastDate && !family.kind.startsWith('window') && (family.kind !== 'log-contract' || own === 1),
      );
  });
  const withTrading = regress(
    moments,
    constraints.map(({ at }) => at),
  );
  const held = regress(
    moments,
    constraints.filter(({ isHeld }) => isHeld).map(({ at }) => at),
  );

  const legs = constraints.flatMap(({ family, own, at }, i) => {
    const coefficient = withTrading.coefficients[i];
    const matters = coefficient ** 2 * moments.matrix[at * (ridge.length + 1)] > NEGLIGIBLE ** 2 * variance;
    return isOptions(family.kind) && matters
      ? [legOf(family, own, coefficient, market, yearsTo(file, family.date))]
      : [];
  });
  const shareOf = (removed: number): number => Math.min(removed / variance, 1);
  const warnings = [...file.caveats];
  if (!covering && !contract.timer)
    warnings.push('The trade outlives the options of the fit, so the hedge has to be rolled.');
  if (shareOf(withTrading.removed) < POOR_HEDGE)
    warnings.push(
      `The hedge leaves ${Math.round(100 * (1 - shareOf(withTrading.removed)))}% of the payoff's variance: that part of the price rests on the model alone.`,
    );
  return {
    legs,
    removedByLegs: shareOf(held.removed),
    removedWithTrading: shareOf(withTrading.removed),
    warnings,
  };
}
