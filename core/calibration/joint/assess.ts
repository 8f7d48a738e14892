import type { Family } from '../../models/joint/file.ts';
import { toPoints } from '../../units.ts';
import type { Problem } from '../problem.ts';
import type { SelectedSlice } from '../quotes.ts';
import type { FitReport, MarketFit, Measured } from '../report.ts';
import { scorePrices } from '../score.ts';
import type { TenorDate } from './prior.ts';
import type { Basis, JointReport } from './report.ts';
import { TRADING_RULES } from './rules.ts';
import type { Solved } from './solve.ts';
import type { SlicePrices, Survey } from './survey.ts';

const BASIS_POINTS = 10_000;

function scoreBoth({ quotes }: Problem, prices: readonly SlicePrices[]): Pick<FitReport, 'index' | 'vix'> {
  const options = prices.map((slice) => slice.options);
  return {
    index: scorePrices(quotes.index, options.slice(0, quotes.index.length)),
    vix: quotes.vix.length > 0 ? scorePrices(quotes.vix, options.slice(quotes.index.length)) : undefined,
  };
}

function heldOut(fit: MarketFit | undefined, families: readonly Family[]): JointReport['heldOut']['index'] {
  const quotes = (fit?.smiles ?? []).flatMap(({ expiry, forward, quotes: all }) => {
    const knots = families.find(({ date }) => date === expiry)?.knots ?? [];
    return all.filter(({ strike }) => !knots.includes(strike / forward));
  });
  if (quotes.length === 0) return undefined;
  return { quotes: quotes.length, inside: quotes.filter(({ inside }) => inside).length / quotes.length };
}

const asVol = (variance: number, years: number): number => toPoints(Math.sqrt(Math.max(variance, 0) / years));

export interface JointAssessment {
  readonly measured: Measured;
  readonly joint: JointReport;
}

/** The report's figures, all measured on the weighted paths. */
export function assessJoint(
  problem: Problem,
  dates: readonly TenorDate[],
  basis: Basis[],
  solved: Solved,
  seen: Survey,
): JointAssessment {
  const { market, quotes } = problem;
  const { file, weights } = solved;
  const surface = market.surface();
  const after = scoreBoth(problem, seen.after);
  const ofKind = (kind: Family['kind']): Family[] => file.families.filter((family) => family.kind === kind);
  const totalsTo = ({
    expiry,
    years,
  }: SelectedSlice): {
    date: string;
    years: number;
    strip: number;
    logContract: number;
    variation: number;
  } => {
    const at = dates.findIndex(({ date }) => date === expiry);
    return {
      date: expiry,
      years,
      strip: surface.strip(years),
      logContract: seen.logContracts[at],
      variation: seen.variations[at],
    };
  };
  const totals = quotes.index.map(totalsTo);

  const curve = totals.map((end, i) => {
    const start = totals[i - 1] ?? { date: market.date, years: 0, strip: 0, variation: 0 };
    const years = end.years - start.years;
    return {
      start: start.date,
      end: end.date,
      stripVol: asVol(end.strip - start.strip, years),
      modelVol: asVol(end.variation - start.variation, years),
    };
  });
  // The model's own future leaves the basis out, as those of the other models do.
  const futures = quotes.vix.map(({ expiry, forward }, i) => {
    const own = seen.after[quotes.index.length + i].forward / basis[i].factor;
    return { expiry, market: forward, model: own, basis: forward - own };
  });

  const joint: JointReport = {
    before: scoreBoth(problem, seen.before),
    paths: file.paths,
    constraints: solved.multipliers.length,
    effectiveSample: solved.effectiveSample,
    largestWeight: weights.reduce((most, weight) => Math.max(most, weight), 0),
    weightCap: file.weightCap,
    distance:
      weights.reduce((sum, weight) => sum + (weight > 0 ? weight * Math.log(weight) : 0), 0) / file.paths,
    slack: solved.slack,
    heldOut: { index: heldOut(after.index, ofKind('index')), vix: heldOut(after.vix, ofKind('vix')) },
    martingale: seen.gains.flatMap(({ mean, error }, i) =>
      error > 0
        ? [{ rule: TRADING_RULES[i], residual: BASIS_POINTS * mean, standardErrors: mean / error }]
        : [],
    ),
    swaps: totals.map(({ date, years, strip, logContract, variation }) => ({
      expiry: date,
      marketLogContract: asVol(strip, years),
      modelLogContract: asVol(logContract, years),
      varianceSwap: asVol(variation, years),
    })),
    basis,
  };
  return { measured: { ...after, futures, curve }, joint };
}
