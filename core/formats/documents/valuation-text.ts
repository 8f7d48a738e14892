// A valuation in words, the same on the screen and on paper.
import { fixed, isFigure, significant } from '../../figures.ts';
import type { Greeks, Method, Step } from '../../pricing/result.ts';
import { signOf, vegaNotionalOf } from '../../products/terms.ts';
import { currencyOf, type Trade } from '../../products/trade.ts';
import { VIX_OPTION_MULTIPLIER } from '../../products/vix.ts';

export const METHOD_LABELS: Readonly<Record<Method, string>> = {
  replication: 'Replication',
  'carr-lee': 'Carr–Lee',
  lognormal: 'Lognormal',
  model: 'Model',
};

export const GREEKS: readonly { name: keyof Greeks; label: string; per: string }[] = [
  { name: 'delta', label: 'Delta', per: 'spot point' },
  { name: 'gamma', label: 'Gamma', per: 'spot point²' },
  { name: 'vega', label: 'Vega', per: 'vol point' },
  { name: 'theta', label: 'Theta', per: 'day' },
  { name: 'rho', label: 'Rho', per: '1% of rate' },
];

export const strikeUnit = ({ product }: Trade): string =>
  product === 'vix-future' ? 'VIX points' : 'vol points';

/** The decimals of a column of amounts: cents matter only where all are small. */
export const centsFor = (amounts: readonly number[]): number =>
  amounts.every((amount) => Math.abs(amount) < 1000) ? 2 : 0;

export const money = (amount: number | undefined): string => fixed(amount, centsFor([amount ?? 0]));

/** A small Greek keeps three digits, unless it is only the noise of differencing. */
export const greekText = (value: number | undefined): string =>
  isFigure(value) && Math.abs(value) < 1 && Math.abs(value) >= 1e-5 ? significant(value, 3) : money(value);

/** Enough digits to redo the price by hand. */
export function stepText({ value }: Step): string {
  if (typeof value === 'string') return value;
  if (Number.isInteger(value) || Math.abs(value) >= 1e4) return fixed(value, Number.isInteger(value) ? 0 : 2);
  return significant(value, 6).replace(/(\.\d{2,}?)0+$/, '$1');
}

/** An option's value as the desk quotes it: for the buyer, per unit of its size. */
export function premiumOf(trade: Trade, presentValue: number): { text: string; unit: string } | undefined {
  const per = (size: number, unit: string): { text: string; unit: string } | undefined => {
    const premium = (signOf(trade) * presentValue) / size;
    return size > 0 ? { text: fixed(premium, Math.abs(premium) < 10 ? 3 : 2), unit } : undefined;
  };
  switch (trade.product) {
    case 'variance-option':
    case 'volatility-option':
    case 'forward-variance-option':
      return per(vegaNotionalOf(trade), '× vega notional');
    case 'variance-claim':
    case 'reverse-cliquet':
      return per(trade.notional / 100, '% of notional');
    case 'vix-option':
      return per((trade.quantity ?? 1) * VIX_OPTION_MULTIPLIER, 'VIX points');
    case 'european-option':
    case 'timer-option':
    case 'target-volatility-option':
    case 'forward-start-straddle':
      return per(trade.quantity ?? 1, `${currencyOf(trade)} per unit`);
    default:
      return undefined;
  }
}

/** The working without the lines that are shown apart, as comparisons. */
export const stepsBesides = (explain: readonly Step[], comparisons: readonly Step[]): Step[] =>
  explain.filter(({ name }) => !comparisons.some((comparison) => comparison.name === name));
