import { fixed } from '../../figures.ts';
import type { Details } from '../../pricing/details.ts';
import type { Valuation } from '../../pricing/result.ts';
import type { Trade } from '../../products/trade.ts';
import { factsOf, longDate, type Fact } from './document.ts';
import { money, premiumOf, strikeUnit } from './valuation-text.ts';

export function priceFacts(
  trade: Trade,
  valuation: Valuation,
  { quote }: Details,
  valueLabel: string,
): Fact[] {
  const { fairStrike, presentValue, standardError, currency, capValue, realisedVol, payoff, exerciseDate } =
    valuation;
  const amount = (value: number): string => `${currency} ${money(value)}`;
  const points = (value: number): string => `${fixed(value, 3)} ${strikeUnit(trade)}`;
  const premium = payoff === undefined ? premiumOf(trade, presentValue) : undefined;
  const twoWay =
    quote?.of === 'fairStrike'
      ? `${fixed(quote.bid)} / ${fixed(quote.ask)} ${strikeUnit(trade)}`
      : quote && `${amount(quote.bid)} / ${money(quote.ask)}`;
  return factsOf([
    ['Fair strike', fairStrike !== undefined && points(fairStrike)],
    [valueLabel, amount(presentValue)],
    ['Premium', premium && `${premium.text} ${premium.unit}`.replace(' %', '%')],
    // The quotes' bid and ask lie round the price off the smiles, not round a model's.
    ['Bid / ask implied', valuation.method !== 'model' && twoWay],
    [
      'Standard error',
      standardError ? (fairStrike === undefined ? amount : points)(standardError) : undefined,
    ],
    ['Value of the cap', capValue !== undefined && amount(capValue)],
    ['Realised volatility', realisedVol !== undefined && `${fixed(realisedVol, 3)} vol points`],
    ['Fixed payoff', payoff !== undefined && amount(payoff)],
    [payoff === undefined ? 'Expected exercise' : 'Exercised on', exerciseDate && longDate(exerciseDate)],
  ]);
}
