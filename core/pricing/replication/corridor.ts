// A corridor is written on spot, so in forward terms its barriers drift. By Dupire's equation its variance is
// the strip between the barriers at maturity, plus the carry times the options at the barriers at every earlier
// time. That is why it needs every expiry.
import type { Market } from '../../market/market.ts';
import { normalDensity } from '../../numerics/normal.ts';
import { linspace, panelRule } from '../../numerics/quadrature.ts';
import { clamp, interpolate } from '../../numerics/search.ts';
import {
  type Accrual,
  accrueReturn,
  type BarrierTest,
  isInRange,
  newAccrual,
} from '../../products/accrual.ts';
import type { CorridorSwap } from '../../products/corridor.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import type { Settlement } from '../../time/moment.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import { type Estimate, legOf, type Setting, VOL_POINTS, type Working } from '../pricer.ts';
import {
  explainOutlook,
  explainTerms,
  futureVariance,
  nextFixing,
  outlookFrom,
} from '../variance/outlook.ts';
import { noteExtrapolation, shareBeyondQuotes } from './extrapolation.ts';
import { timesBetween } from './shared-times.ts';
import { LOG_WEIGHT, logContractOf, replicateBelow, smileAt, totalVariance } from './static.ts';
import { swapValue } from './swaps.ts';

/** Spot levels; 0 and Infinity where there is no barrier. */
type Range = readonly [lower: number, upper: number];

const isBarrier = (level: number): boolean => level > 0 && level < Infinity;

/** The variance that accrues between two times while spot is below a level, in its two parts. */
function varianceBelow(
  market: Market,
  level: number,
  times: readonly number[],
  settlement?: Settlement,
): { strips: number; carry: number } {
  if (level === 0) return { strips: 0, carry: 0 };
  const surface = market.surface();
  const strip = (years: number, settles?: Settlement): number => {
    if (years <= 0) return 0;
    const whole = surface.strip(years, settles);
    if (level === Infinity) return whole;
    const smile = smileAt(market, years, settles);
    return (
      (whole * replicateBelow(smile, LOG_WEIGHT, Math.log(level / market.forward(years)))) /
      logContractOf(smile)
    );
  };
  let [carry, lastOption, lastK] = [0, 0, 0];
  for (let i = 0; i < times.length && level < Infinity; i++) {
    const k = Math.log(level / market.forward(times[i]));
    const option = times[i] > 0 ? LOG_WEIGHT(k) * smileAt(market, times[i]).outOfTheMoney(k) : 0;
    if (i > 0) carry += ((option + lastOption) / 2) * (lastK - k);
    [lastOption, lastK] = [option, k];
  }
  return { strips: strip(times[times.length - 1], settlement) - strip(times[0]), carry };
}

/** The variance that accrues in a range between two times, from the smiles alone. Not annualised. */
export function corridorVariance(
  market: Market,
  [lower, upper]: Range,
  [from, to]: readonly [number, number],
  settlement?: Settlement,
): { strips: number; carry: number } {
  if (lower >= upper || from >= to) return { strips: 0, carry: 0 };
  const times = timesBetween(from, to);
  const [low, high] = [lower, upper].map((level) => varianceBelow(market, level, times, settlement));
  return { strips: high.strips - low.strips, carry: high.carry - low.carry };
}

function chanceInRange(market: Market, [lower, upper]: Range, years: number): number {
  if (years <= 0) return Number(market.spot() >= lower && market.spot() <= upper);
  const [smile, forward] = [smileAt(market, years), market.forward(years)];
  const below = (level: number): number =>
    isBarrier(level) ? smile.cumulative(Math.log(level / forward)) : Number(level > 0);
  return Math.max(below(upper) - below(lower), 0);
}

/** The expected years that spot spends in a range between two times. */
export function yearsInRange(market: Market, range: Range, [from, to]: readonly [number, number]): number {
  const times = timesBetween(from, to);
  const chances = times.map((years) => chanceInRange(market, range, years));
  return times
    .slice(1)
    .reduce((sum, years, i) => sum + ((years - times[i]) * (chances[i] + chances[i + 1])) / 2, 0);
}

/** The expected number of returns in range, after the first of the leg's fixings to come. */
function returnsInRange(market: Market, range: Range, leg: RealisedLeg): number {
  const fixings = leg.times();
  if (fixings.length < 2) return 0;
  const times = timesBetween(fixings[0], leg.endYears);
  const chances = times.map((years) => chanceInRange(market, range, years));
  const lastShare = { previous: 0, clamped: 0, both: 0.5, last: 1 }[leg.rule.test];
  const all = fixings.reduce((sum, years) => sum + interpolate(times, chances, years), 0);
  return all - lastShare * chances[0] - (1 - lastShare) * chances[chances.length - 1];
}

/**
 * A test that drops or trims the returns that cross a barrier acts as a continuous barrier set further in. In
 * deviations of one return Z: by E Z₊³ for the variance under `both`, a third of it under `clamped`, and by
 * E Z₊ for the days under `both`.
 */
const CROSSING = 2 * normalDensity(0);
const VARIANCE_INSET: Record<BarrierTest, number> = {
  previous: 0,
  last: 0,
  both: CROSSING,
  clamped: CROSSING / 3,
};
const DAYS_INSET: Record<BarrierTest, number> = { previous: 0, last: 0, both: CROSSING / 2, clamped: 0 };

/**
 * In returns, how much later than continuous monitoring a test sees the level. The previous close is half a return
 * early; the last is late by more, since a squared return gives its weight to the large moves.
 */
const LAG: Record<BarrierTest, number> = { previous: -0.5, last: 2.5, both: 1, clamped: 0.5 };

function narrowed(leg: RealisedLeg, market: Market, insets: Record<BarrierTest, number>): Range {
  const { lower, upper, test } = leg.rule;
  if (leg.continuous || insets[test] === 0) return [lower, upper];
  const smile = smileAt(market, leg.endYears);
  const period = Math.sqrt((leg.endYears - leg.startYears) / leg.returnsLeft);
  const inset = (level: number): number => {
    if (!isBarrier(level)) return 1;
    const implied = smile.vol(Math.log(level / market.forward(leg.endYears)));
    // Local volatility is about twice as steep as implied volatility.
    return Math.exp(insets[test] * period * Math.max(2 * implied - smile.vol(0), implied / 2));
  };
  return [lower * inset(lower), upper / inset(upper)];
}

const OPEN_RETURN_EDGES = linspace(-7.5, 7.5, 7);

/** The sums after the return that is under way, whose first close is known: its rest is taken as normal. */
function afterOpenReturn(leg: RealisedLeg, accrued: Accrual, market: Market, variance: number): Accrual {
  const [spot, deviation] = [market.spot(), Math.sqrt(variance)];
  const kinks = [leg.rule.lower, leg.rule.upper].map((level) => Math.log(level / spot) / deviation);
  const edges = [...OPEN_RETURN_EDGES, ...kinks.filter((z) => Math.abs(z) < 7.5)].sort((a, b) => a - b);
  const { nodes, weights } = panelRule(edges);
  const mean = { ...accrued };
  const state = newAccrual(accrued.last);
  for (let i = 0; i < nodes.length; i++) {
    state.last = accrued.last;
    state.squares = state.sum = state.inRange = 0;
    // The same Gaussian move for log and simple returns, so that an open corridor is the variance swap.
    const move = deviation * nodes[i];
    accrueReturn(state, leg.rule, leg.rule.simple ? spot + accrued.last * move : spot * Math.exp(move), 1);
    const chance = weights[i] * normalDensity(nodes[i]);
    mean.squares += chance * state.squares;
    mean.sum += chance * state.sum;
    mean.inRange += chance * state.inRange;
  }
  return mean;
}

function noteCorridor(working: Working, swap: CorridorSwap, leg: RealisedLeg, market: Market): void {
  const { lower, upper, test } = leg.rule;
  const forward = market.forward(leg.endYears);
  const smile = smileAt(market, leg.endYears, swap.settlement);
  const share = shareBeyondQuotes(smile, LOG_WEIGHT, Math.log(lower / forward), Math.log(upper / forward));
  noteExtrapolation(working, market, [leg.startYears, leg.endYears], share);
  if (leg.continuous || !(isBarrier(lower) || isBarrier(upper))) return;
  const how =
    VARIANCE_INSET[test] === 0
      ? 'as continuous monitoring, moved in time'
      : `as continuous monitoring of barriers set in by ${VARIANCE_INSET[test].toFixed(2)} of a return's deviation`;
  working.warn(
    `The smiles do not tell the barrier tests apart: the test "${test}" is approximated ${how}. Jumps across a barrier can move the fair strike by a point or more. A model (--model) prices it as written.`,
  );
}

export function priceCorridorSwap(swap: CorridorSwap, setting: Setting): Estimate {
  const { contract, market, working } = setting;
  const leg = legOf(contract);
  const { accrued, rule, endYears } = leg;
  const toSpot = { ...(accrued ?? newAccrual(0)) };
  if (accrued) accrueReturn(toSpot, rule, market.spot(), 0);
  const open = accrued !== undefined && !leg.continuous;
  const from = open ? nextFixing(leg, market) : leg.startYears;
  const openVariance = open ? totalVariance(market, from, from === endYears ? swap.settlement : 'PM') : 0;
  const known = open ? afterOpenReturn(leg, accrued, market, openVariance) : toSpot;

  const range = narrowed(leg, market, VARIANCE_INSET);
  const { strips, carry } = corridorVariance(market, range, [from, endYears], swap.settlement);
  const unmarked = corridorVariance(market, [0, Infinity], [from, endYears], swap.settlement).strips;
  const marks = unmarked > 0 ? (futureVariance(swap, leg, market) - openVariance) / unmarked : 0;
  const past = Math.min(toSpot.squares, known.squares);
  const later = leg.returnsLeft - Number(open);
  const lag =
    leg.continuous || later === 0
      ? 0
      : ((LAG[rule.test] * unmarked) / later) *
        (chanceInRange(market, range, endYears) - chanceInRange(market, range, from));
  const future = known.squares - past + marks * clamp(strips + carry + lag, 0, unmarked);
  const outlook = outlookFrom(leg, past, toSpot.sum, future);

  const conditional = swap.product === 'conditional-variance-swap';
  const expectedShare = (): number => {
    const days = narrowed(leg, market, DAYS_INSET);
    const toCome = leg.continuous
      ? yearsInRange(market, days, [from, endYears])
      : returnsInRange(market, days, leg);
    return clamp((known.inRange + toCome) / leg.span, 0, 1);
  };
  const share = conditional || working ? expectedShare() : 1;
  if (working) {
    explainTerms(working, leg);
    working.step('spotInRange', 'Spot is in range', isInRange(rule, market.spot()) ? 'yes' : 'no');
    if (open) working.step('openReturn', 'Rest of the return under way', known.squares - past);
    working.step('corridorStrip', 'Strip between the barriers: 2 ∫ option(K) / K² dK', marks * strips);
    working.step(
      'carryCorrection',
      'Carry × options at the barriers, over all earlier expiries',
      marks * carry,
    );
    if (lag !== 0) working.step('testLag', 'Timing of the barrier test', marks * lag);
    working.step('totalVariance', 'Total variance to come in range: their sum', future);
    explainOutlook(working, leg, outlook);
    const label = 'Expected share of days in range';
    if (conditional) working.step('shareInRange', `${label}, which multiplies the strike`, 100 * share, '%');
    else working.compare('shareInRange', label, 100 * share, '%');
    const plain = Math.sqrt(
      (VARIANCE_POINTS * futureVariance(swap, leg, market)) / (endYears - leg.startYears),
    );
    if (endYears > leg.startYears)
      working.compare('swapRate', 'Variance swap rate for the time left', plain, VOL_POINTS);
    if (leg.meanAdjusted)
      working.warn('The mean adjustment is approximated as if every return were in range.');
    noteCorridor(working, swap, leg, market);
  }
  return swapValue(swap, outlook, conditional ? share : 1, setting);
}

/**
 * Local volatility in points: the limit of a narrow, short conditional variance swap about a level and a time.
 * Undefined where spot is too unlikely to be there.
 */
export function localVolatility(market: Market, level: number, years: number): number | undefined {
  const width = 0.1 * Math.sqrt(totalVariance(market, years));
  const range = [level * Math.exp(-width), level * Math.exp(width)] as const;
  const window = [0.97 * years, 1.03 * years] as const;
  const { strips, carry } = corridorVariance(market, range, window);
  const time = yearsInRange(market, range, window);
  return time > 1e-5 * years ? Math.sqrt((VARIANCE_POINTS * Math.max(strips + carry, 0)) / time) : undefined;
}
