import type { Market, Smile } from '../../market/market.ts';
import { volSmile } from '../../market/surface/vol-smile.ts';
import { black } from '../../numerics/black.ts';
import { clamp } from '../../numerics/search.ts';
import type { ForwardVarianceOption } from '../../products/forward-variance-option.ts';
import { signOf, varianceNotionalOf } from '../../products/terms.ts';
import {
  quotedVixFuture,
  VIX_OPTION_MULTIPLIER,
  vixExpiryOf,
  type VixOption,
  VIX_YEARS,
} from '../../products/vix.ts';
import { Refusal } from '../../refusal.ts';
import { daysBetween, type IsoDate } from '../../time/date.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
import {
  discountOf,
  type Estimate,
  legOf,
  type Setting,
  VAR_POINTS,
  VOL_POINTS,
  type Working,
} from '../pricer.ts';
import { explainOption, optionOnSmile } from '../replication/european.ts';
import { noteExtrapolation } from '../replication/extrapolation.ts';
import { forwardRateDispersion } from '../variance/dispersion.ts';
import { meanOf, outlookOf } from '../variance/outlook.ts';
import { forwardVix, vixCallBound, vixDeviation } from './bounds.ts';
import { aboveBound, compareBounds, futureOf } from './future.ts';

/** The listed smile, or else one whose total variance at each moneyness is linear between its neighbours. */
function marketSmile(market: Market, expiry: IsoDate, years: number, working?: Working): Smile {
  const vix = market.vix();
  const listed = vix.smile(expiry);
  if (listed) return listed;
  const nearest = (slices: typeof vix.slices): Smile | undefined =>
    slices.reduce<Smile | undefined>((found, slice) => found ?? vix.smile(slice.expiry), undefined);
  const before = nearest(vix.slices.filter((slice) => slice.expiry < expiry).reverse());
  const after = nearest(vix.slices.filter((slice) => slice.expiry > expiry));
  const [early, late] = [before ?? after, after ?? before];
  if (!early || !late)
    throw new Refusal('No VIX smile could be fitted. Load a chain of VIX options with bids and asks.');
  const how =
    early === late ? 'extrapolated from the nearest expiry' : 'interpolated between the expiries around it';
  working?.warn(`No VIX options are listed for ${expiry}, so the smile is ${how}.`);
  const share = early === late ? 0 : clamp((years - early.years) / (late.years - early.years), 0, 1);
  const mix = (of: (smile: Smile) => number): number => (1 - share) * of(early) + share * of(late);
  const vol = (k: number): number =>
    Math.sqrt(mix((smile) => smile.vol(k) ** 2 * smile.years) / mix((smile) => smile.years));
  return volSmile(years, vol, [mix((smile) => smile.quotedRange[0]), mix((smile) => smile.quotedRange[1])]);
}

const yearsPassed = ({ base, market }: Setting): number =>
  daysBetween(base.date, market.date) / DAYS_PER_YEAR;

/** Thesis eq. 2.53. Its volatility is that of the unshifted market, so that Greeks hold it as they hold a smile. */
function lognormalSmile(expiry: IsoDate, years: number, setting: Setting): Smile {
  const { base, working } = setting;
  const baseYears = years + yearsPassed(setting);
  const [future, upper] = [futureOf(base, expiry, baseYears), forwardVix(base, baseYears)];
  if (future > upper * (1 + 1e-9)) {
    throw new Refusal(
      `${aboveBound(future, upper)}, so no lognormal law fits both. Load VIX options and use replication, or use a model (--model).`,
      'method',
    );
  }
  const vol = vixDeviation(future, upper) / Math.sqrt(baseYears);
  working?.step('forwardVix', 'Forward variance swap rate over its 30 days', upper, VOL_POINTS);
  working?.step('deviation', 'Deviation of ln VIX: √(2 ln(that rate / future))', vixDeviation(future, upper));
  working?.warn('The VIX is approximated as lognormal, which leaves out its upward skew.');
  return volSmile(years, () => vol, [-Infinity, Infinity]);
}

export const vixSmileBy = (expiry: IsoDate, years: number, setting: Setting): Smile =>
  setting.method === 'lognormal'
    ? lognormalSmile(expiry, years, setting)
    : marketSmile(setting.market, expiry, years, setting.working);

export function priceVixOption(option: VixOption, setting: Setting): Estimate {
  const { contract, market, working } = setting;
  const { type, strike } = option;
  const [years] = contract.times();
  const expiry = vixExpiryOf(option);
  const future = futureOf(market, expiry, years, working);
  const smile = vixSmileBy(expiry, years, setting);
  const price = optionOnSmile(smile, type, future, strike);
  const size = signOf(option) * (option.quantity ?? 1) * VIX_OPTION_MULTIPLIER;
  if (working) {
    explainOption(working, smile, future, strike);
    working.step('expectedPayoff', "Black's price on the future, undiscounted", price, VOL_POINTS);
    working.step('size', 'Quantity × 100, negative for a short', size, 'a vol point');
    const bounds = compareBounds(working, market, years, future);
    if (bounds && type === 'call') {
      working.compare(
        'callBound',
        'Most that a lognormal call is worth within the bounds',
        vixCallBound(bounds, strike),
        VOL_POINTS,
      );
    }
  }
  return { presentValue: size * price * discountOf(setting) };
}

/** A window this near to 30 days, from a VIX expiry, is the VIX's own. VIX options say more than its future. */
const WINDOW_SLACK = 3 / DAYS_PER_YEAR;

/** The volatility of the forward swap's variance, in the unshifted market. */
export function forwardVarianceVol(
  start: IsoDate,
  from: number,
  to: number,
  { base, working }: Setting,
): number {
  const isVixWindow = Math.abs(to - from - VIX_YEARS) <= WINDOW_SLACK && base.vix().slices.length === 0;
  const future = isVixWindow ? quotedVixFuture(base, start) : undefined;
  const fromFuture = future === undefined ? 0 : 2 * vixDeviation(future, forwardVix(base, from));
  const { value, source } =
    fromFuture > 0
      ? { value: fromFuture ** 2, source: 'the VIX future of its start' }
      : forwardRateDispersion(base, from, to);
  working?.warn(
    "Today's smiles do not determine an option on forward variance. It is approximated as lognormal, with its " +
      `spread from ${source}. Compare with a model (--model).`,
  );
  return Math.sqrt(value / from);
}

export function priceForwardVarianceOption(option: ForwardVarianceOption, setting: Setting): Estimate {
  const { contract, market, working } = setting;
  const leg = legOf(contract);
  const { startYears: from, endYears: to } = leg;
  const mean = meanOf(outlookOf(option, setting));
  const passed = yearsPassed(setting);
  const vol =
    contract.window && from > 0 ? forwardVarianceVol(leg.dates[0], from + passed, to + passed, setting) : 0;
  const strike = option.strike ** 2;
  const entered = option.type === 'call' ? mean - strike : strike - mean;
  const price =
    contract.window && mean > 0 ? black(option.type, mean, strike, vol * Math.sqrt(from)) : entered;
  const notional = signOf(option) * varianceNotionalOf(option);
  if (working) {
    noteExtrapolation(working, market, [from, to]);
    working.step('strikeSquared', 'Strike squared', strike, VAR_POINTS);
    if (vol > 0) {
      working.step('yearsToExercise', 'Time to exercise', from, 'years');
      working.step('volOfVariance', 'Volatility of the forward variance', toPoints(vol), '%');
    }
    const label = contract.window
      ? "Black's price on the expected variance"
      : 'Expected payoff of the swap entered';
    working.step('expectedPayoff', label, price, VAR_POINTS);
    working.step('varianceNotional', 'Variance notional, negative for a short', notional, 'a variance point');
    working.compare('varianceSwapStrike', 'Strike of the swap', Math.sqrt(mean), VOL_POINTS);
  }
  return { presentValue: notional * price * discountOf(setting) };
}
