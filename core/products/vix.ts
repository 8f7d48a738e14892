import * as z from 'zod';
import type { Market } from '../market/market.ts';
import { intrinsic } from '../numerics/black.ts';
import { Refusal } from '../refusal.ts';
import type { IsoDate } from '../time/date.ts';
import { VIX_DAYS } from '../time/expiries.ts';
import { DAYS_PER_YEAR, yearsUntil } from '../time/moment.ts';
import { toPoints } from '../units.ts';
import type { Contract } from './contract.ts';
import { amount, commonTerms, date, level, optionType, signOf, strikeLevel } from './terms.ts';
import { calendarOf, checkHorizon, findLevels, paymentAfter, type Timeline } from './timeline.ts';

export const VIX_FUTURE_MULTIPLIER = 1000;
export const VIX_OPTION_MULTIPLIER = 100;
export const VIX_YEARS = VIX_DAYS / DAYS_PER_YEAR;

const vixTerms = {
  ...commonTerms,
  strike: strikeLevel,
  maturity: date,
  quantity: amount.optional(),
  /** The settlement value of the VIX, once the contract has expired. */
  finalLevel: level.optional(),
};

export const vixFuture = z.strictObject({ product: z.literal('vix-future'), ...vixTerms });
export type VixFuture = z.infer<typeof vixFuture>;

export const vixOption = z.strictObject({ product: z.literal('vix-option'), ...vixTerms, type: optionType });
export type VixOption = z.infer<typeof vixOption>;

export const vixExpiryOf = (trade: VixFuture | VixOption): IsoDate =>
  calendarOf(trade).following(trade.maturity);

/** The market's future for an expiry, from a mark or from parity on VIX options. */
export const quotedVixFuture = (market: Market, expiry: IsoDate): number | undefined =>
  market.vix().futures.get(expiry);

function settlementValue(trade: VixFuture | VixOption, expiry: IsoDate, line: Timeline): number {
  if (trade.finalLevel !== undefined) return trade.finalLevel;
  const future = expiry >= line.base.date ? quotedVixFuture(line.base, expiry) : undefined;
  const value = future ?? findLevels([expiry], line, 'VIX')[0];
  if (Number.isNaN(value)) {
    throw new Refusal(
      `The contract expired on ${expiry}. Give its settlement value as finalLevel, or load the VIX close of that day.`,
      'finalLevel',
    );
  }
  const source = future === undefined ? 'The VIX close' : 'The future';
  line.warnings.push(
    `${source} stands in for the opening settlement value. Give finalLevel to settle exactly.`,
  );
  return value;
}

function vixContract(trade: VixFuture | VixOption, line: Timeline, payoff: Contract['payoff']): Contract {
  checkHorizon(trade.maturity, line.base);
  const expiry = vixExpiryOf(trade);
  const years = yearsUntil(line.now, expiry, trade.settlement ?? 'AM');
  return {
    times: () => (years > 0 ? [years] : []),
    window: { kind: 'vix', from: years, to: years + VIX_YEARS },
    observe(path, outcome) {
      outcome.floating = toPoints(Math.sqrt(path.forwardVariance));
      outcome.weight = 1;
      outcome.step = 0;
    },
    payoff,
    payment: paymentAfter(trade, expiry, years, line),
    settled: years > 0 ? undefined : { floating: settlementValue(trade, expiry, line), weight: 1 },
    warnings: line.warnings,
  };
}

export function resolveVixFuture(future: VixFuture, line: Timeline): Contract {
  const size = signOf(future) * (future.quantity ?? 1) * VIX_FUTURE_MULTIPLIER;
  const contract = vixContract(future, line, (vix, _, strike = future.strike) => size * (vix - strike));
  return { ...contract, strikePower: 1, payment: { ...contract.payment, years: 0 } };
}

export function resolveVixOption(option: VixOption, line: Timeline): Contract {
  const size = signOf(option) * (option.quantity ?? 1) * VIX_OPTION_MULTIPLIER;
  return vixContract(option, line, (vix) => size * intrinsic(option.type, vix, option.strike));
}
