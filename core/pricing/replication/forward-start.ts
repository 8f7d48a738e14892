// Once its last period is under way, each of these products is a spread of vanillas. Before that it depends on
// smiles of the future, for which today's smile of the same length stands in, stretched to a forward variance
// that is itself uncertain.
import type { Market } from '../../market/market.ts';
import { blackOutOfTheMoney, intrinsic, type OptionType } from '../../numerics/black.ts';
import type { Resets } from '../../products/contract.ts';
import type { ForwardStartStraddle, ReverseCliquet } from '../../products/forward-start.ts';
import { signOf } from '../../products/terms.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
import { discountOf, type Estimate, INDEX_POINTS, type Setting, VOL_POINTS } from '../pricer.ts';
import { forwardRateDispersion } from '../variance/dispersion.ts';
import { noteDates } from './extrapolation.ts';
import { smileAt, totalVariance } from './static.ts';

/** The options on one period's growth S(end) / S(start), if its volatility turns out `surprise` deviations high. */
interface Period {
  readonly atTheMoneyVol: number;
  price(type: OptionType, strike: number, surprise: number): number;
}

/** Gauss and Hermite's three points, with their chances. */
const SURPRISES = [
  [-Math.sqrt(3), 1 / 6],
  [0, 2 / 3],
  [Math.sqrt(3), 1 / 6],
] as const;

const overSurprises = (f: (surprise: number) => number): number =>
  SURPRISES.reduce((sum, [surprise, chance]) => sum + chance * f(surprise), 0);

/** A period that is under way starts at time 0, from a known level. */
function periodOf(market: Market, from: number, to: number, startLevel = market.forward(from)): Period {
  const growth = market.forward(to) / startLevel;
  const length = from > 0 ? Math.max(Math.round((to - from) * DAYS_PER_YEAR), 1) / DAYS_PER_YEAR : to;
  const smile = smileAt(market, length);
  const forwardVariance = Math.max(totalVariance(market, to) - totalVariance(market, from), 1e-14);
  const meanStretch = Math.sqrt(forwardVariance / totalVariance(market, length));
  const doubt = Math.sqrt(forwardRateDispersion(market, from, to).value);
  return {
    atTheMoneyVol: smile.vol(0) * meanStretch * Math.sqrt(length / Math.max(to - from, 1e-6)),
    price(type, strike, surprise) {
      if (strike <= 0) return intrinsic(type, growth, strike);
      const k = Math.log(strike / growth);
      const stretch = meanStretch * Math.exp((doubt * surprise) / 2 - (doubt * doubt) / 4);
      const deviation = smile.vol(k / stretch) * Math.sqrt(length) * stretch;
      return intrinsic(type, growth, strike) + growth * blackOutOfTheMoney(k, deviation);
    },
  };
}

function periodsLeft({ levels, times }: Resets, market: Market): Period[] {
  const later = times.slice(1).map((to, i) => periodOf(market, times[i], to));
  return levels.length > 0 ? [periodOf(market, 0, times[0], levels[levels.length - 1]), ...later] : later;
}

function resetsIn({ contract, market, working }: Setting): Resets {
  const { resets } = contract;
  if (!resets) throw new Error('The contract has no resets.');
  if (working) noteDates(working, market, 0, resets.times[resets.times.length - 1]);
  return resets;
}

export function priceForwardStartStraddle(straddle: ForwardStartStraddle, setting: Setting): Estimate {
  const { market, working } = setting;
  const resets = resetsIn(setting);
  const [period] = periodsLeft(resets, market);
  const started = resets.levels.length > 0;
  const level = started ? resets.levels[0] : market.forward(resets.times[0]);
  const perUnit = overSurprises(
    (surprise) => period.price('call', 1, surprise) + period.price('put', 1, surprise),
  );
  const quantity = signOf(straddle) * (straddle.quantity ?? 1);
  if (working) {
    working.step('startLevel', started ? 'Strike, as fixed' : 'Forward for the start', level, INDEX_POINTS);
    working.step(
      'atTheMoneyVol',
      'At-the-money volatility of the period',
      toPoints(period.atTheMoneyVol),
      VOL_POINTS,
    );
    working.step('straddle', 'Call plus put, as a share of that level', 100 * perUnit, '%');
    working.step('quantity', 'Quantity, negative for a short', quantity);
    if (!started && resets.dates[0] > market.date) {
      working.warn(
        "Today's smiles do not determine a forward-starting straddle. As an approximation, today's smile of the same " +
          'length is stretched to an uncertain forward variance. Compare with a model (--model).',
      );
    }
  }
  return { presentValue: quantity * level * perUnit * discountOf(setting) };
}

const LOSS_STEPS = 40;

/** E (coupon − the sum of the periods' losses)⁺ for independent periods, on a grid that keeps each put's price. */
function couponAfterLosses(coupon: number, periods: readonly Period[], surprise: number): number {
  // Losses beyond the whole level cannot happen, so a huge coupon needs no longer grid.
  const reach = Math.min(coupon, periods.length);
  const step = reach / LOSS_STEPS;
  let chances = new Float64Array(LOSS_STEPS);
  chances[0] = 1;
  for (const period of periods) {
    const puts = Array.from({ length: LOSS_STEPS + 1 }, (_, i) =>
      period.price('put', 1 - i * step, surprise),
    );
    const beyond = (i: number): number => (i < 0 ? 1 : (puts[i] - puts[i + 1]) / step);
    const next = new Float64Array(LOSS_STEPS);
    for (let i = 0; i < LOSS_STEPS; i++) {
      const chance = beyond(i - 1) - beyond(i);
      for (let j = 0; i + j < LOSS_STEPS; j++) next[i + j] += chance * chances[j];
    }
    chances = next;
    if (chances.every((chance) => Math.abs(chance) < 1e-12)) break;
  }
  return (
    coupon -
    reach +
    Math.max(
      chances.reduce((sum, chance, i) => sum + chance * (reach - i * step), 0),
      0,
    )
  );
}

export function priceReverseCliquet(cliquet: ReverseCliquet, setting: Setting): Estimate {
  const { market, working } = setting;
  const resets = resetsIn(setting);
  const { levels } = resets;
  const lost = levels.slice(1).reduce((sum, level, i) => sum + Math.max(1 - level / levels[i], 0), 0);
  const coupon = Math.max(cliquet.coupon - lost, 0);
  const periods = coupon > 0 ? periodsLeft(resets, market) : [];
  const expected = coupon > 0 ? overSurprises((surprise) => couponAfterLosses(coupon, periods, surprise)) : 0;
  const notional = signOf(cliquet) * cliquet.notional;
  if (working) {
    working.step('couponLeft', 'Coupon less the losses so far', 100 * coupon, '%');
    working.step('periodsLeft', 'Periods that can still lose', periods.length);
    const losses = periods.reduce(
      (sum, period) => sum + overSurprises((surprise) => period.price('put', 1, surprise)),
      0,
    );
    working.step('expectedLosses', 'Expected losses to come: the sum of their puts', 100 * losses, '%');
    working.step('floorValue', 'Value of the floor at zero', 100 * (expected - coupon + losses), '%');
    working.step('expectedPayoff', 'Expected coupon: left − losses + floor', 100 * expected, '%');
    working.step('notional', 'Notional, negative for a short', notional);
    if (periods.length > Math.min(levels.length, 1)) {
      working.warn(
        "Today's smiles do not determine a cliquet. As an approximation, each period has today's smile stretched to " +
          'its forward variance, and the periods share nothing but one uncertain level of volatility. Models differ ' +
          'widely on this product: price it with one (--model).',
      );
    }
  }
  return { presentValue: notional * expected * discountOf(setting) };
}
