import type { Market, Smile } from '../../market/market.ts';
import { intrinsic, type OptionType } from '../../numerics/black.ts';
import type { EuropeanOption } from '../../products/european.ts';
import { signOf } from '../../products/terms.ts';
import type { Settlement } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
import {
  discountOf,
  type Estimate,
  INDEX_POINTS,
  type Setting,
  VOL_POINTS,
  type Working,
} from '../pricer.ts';
import { noteDates, noteStrike } from './extrapolation.ts';
import { smileAt } from './static.ts';

/** Undiscounted, in the units of the forward. */
export const optionOnSmile = (smile: Smile, type: OptionType, forward: number, strike: number): number =>
  intrinsic(type, forward, strike) +
  (strike > 0 ? forward * smile.outOfTheMoney(Math.log(strike / forward)) : 0);

/** Where time counts whole days, an AM expiry shares its time with the PM one but has its own forward. */
export function forwardTo(market: Market, years: number, settlement?: Settlement): number {
  const listed =
    settlement === 'AM' &&
    market.slices().find((slice) => slice.years === years && slice.settlement === 'AM');
  return listed ? listed.forward : market.forward(years);
}

export function explainOption(working: Working, smile: Smile, forward: number, strike: number): void {
  const k = Math.log(strike / forward);
  working.step('years', 'Time to expiry', smile.years, 'years');
  if (strike > 0) working.step('impliedVol', 'Volatility at the strike', toPoints(smile.vol(k)), VOL_POINTS);
  noteStrike(working, smile, k);
}

export function priceEuropeanOption(option: EuropeanOption, setting: Setting): Estimate {
  const { contract, market, working } = setting;
  const [years] = contract.times();
  const smile = smileAt(market, years, option.settlement);
  const forward = forwardTo(market, years, option.settlement);
  const price = optionOnSmile(smile, option.type, forward, option.strike);
  const quantity = signOf(option) * (option.quantity ?? 1);
  if (working) {
    working.step('forward', 'Forward', forward, INDEX_POINTS);
    explainOption(working, smile, forward, option.strike);
    noteDates(working, market, 0, years);
    working.step('expectedPayoff', "Black's price, undiscounted", price, INDEX_POINTS);
    working.step('quantity', 'Quantity, negative for a short', quantity);
  }
  return { presentValue: quantity * price * discountOf(setting) };
}
