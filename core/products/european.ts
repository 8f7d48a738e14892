import * as z from 'zod';
import type { Market, Slice } from '../market/market.ts';
import { intrinsic } from '../numerics/black.ts';
import { addDays, type IsoDate } from '../time/date.ts';
import { isThirdFriday } from '../time/expiries.ts';
import { yearsUntil } from '../time/moment.ts';
import type { Contract } from './contract.ts';
import { amount, commonTerms, date, level, optionType, signOf, strikeLevel } from './terms.ts';
import {
  calendarOf,
  checkHorizon,
  fixedLevels,
  paymentAfter,
  type Timeline,
  warnOfProvisionalClose,
  yearsRolled,
} from './timeline.ts';

export const europeanOption = z.strictObject({
  product: z.literal('european-option'),
  ...commonTerms,
  type: optionType,
  strike: strikeLevel,
  maturity: date,
  quantity: amount.optional(),
  /** The settlement price, once the option has expired. */
  finalLevel: level.optional(),
});
export type EuropeanOption = z.infer<typeof europeanOption>;

/** The listed expiry on a date: the one that the trade names, by default the PM, or else the only one. */
function listedExpiry(option: EuropeanOption, expiry: IsoDate, market: Market): Slice | undefined {
  if (expiry < market.date || !market.data.chains.some((chain) => chain.underlying === market.underlying)) {
    return undefined;
  }
  const listed = market.slices().filter((slice) => slice.expiry === expiry);
  const named = listed.find((slice) => slice.settlement === (option.settlement ?? 'PM'));
  return named ?? (option.settlement === undefined ? listed[0] : undefined);
}

function settlementPrice(option: EuropeanOption, expiry: IsoDate, line: Timeline): number {
  if (option.finalLevel !== undefined) return option.finalLevel;
  const [close] = fixedLevels([expiry], line);
  warnOfProvisionalClose(expiry, line);
  if (option.settlement === 'AM') {
    line.warnings.push(
      'The close stands in for the opening settlement price. Give finalLevel to settle exactly.',
    );
  }
  return close;
}

export function resolveEuropeanOption(option: EuropeanOption, line: Timeline): Contract {
  const { now, base } = line;
  checkHorizon(option.maturity, base);
  const rolled = calendarOf(option).following(option.maturity);
  const expiry =
    rolled !== option.maturity && listedExpiry(option, option.maturity, base) ? option.maturity : rolled;
  if (expiry !== option.maturity && isThirdFriday(addDays(option.maturity, -1))) {
    line.warnings.push(
      `The maturity is a Saturday and rolls to ${expiry}. For the listed expiry, give the Friday before it.`,
    );
  }
  const listed = listedExpiry(option, expiry, base);
  const years = listed ? listed.years - yearsRolled(line) : yearsUntil(now, expiry, option.settlement);
  const size = signOf(option) * (option.quantity ?? 1);
  return {
    times: () => (years > 0 ? [years] : []),
    observe(path, outcome) {
      outcome.floating = path.levels[0];
      outcome.weight = 1;
      outcome.step = 0;
    },
    payoff: (spot) => size * intrinsic(option.type, spot, option.strike),
    payment: paymentAfter(option, expiry, years, line),
    settled: years > 0 ? undefined : { floating: settlementPrice(option, expiry, line), weight: 1 },
    warnings: line.warnings,
  };
}
