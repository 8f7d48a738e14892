import { counted, fixed, level, percent } from '../../figures.ts';
import type { Contract } from '../../products/contract.ts';
import { varianceNotionalOf, vegaNotionalOf } from '../../products/terms.ts';
import { budgetOf } from '../../products/timer.ts';
import { currencyOf, fieldsOf, PRODUCT_NAMES, type Trade } from '../../products/trade.ts';
import { VIX_FUTURE_MULTIPLIER, VIX_OPTION_MULTIPLIER } from '../../products/vix.ts';
import { factsOf, longDate, type Document, type Fact, type Subject } from './document.ts';

const CALENDARS = { XNYS: 'New York Stock Exchange', TARGET: 'TARGET', none: 'Every calendar day' };
const TESTS = {
  previous: 'The previous close',
  last: 'The latest close',
  both: 'Both closes',
  clamped: 'Closes clamped to the range',
};

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

const isOnVix = ({ product }: Trade): boolean => product === 'vix-future' || product === 'vix-option';

const underlyingOf = ({ trade, market }: Subject): string =>
  isOnVix(trade) ? 'VIX' : (trade.underlying ?? market.underlying);

export function headOf(subject: Subject): Omit<Document, 'kind' | 'sections' | 'footer'> {
  const { trade, market, firm } = subject;
  return {
    firm,
    title: PRODUCT_NAMES[trade.product] + (isOnVix(trade) ? '' : ` on ${underlyingOf(subject)}`),
    reference: trade.id,
    date: market.date,
    banner: market.data.synthetic
      ? 'Priced on synthetic market data. These figures are not market prices.'
      : undefined,
  };
}

function sizeFacts(trade: Trade): Fact[] {
  const amount = (value: number): string => `${currencyOf(trade)} ${fixed(value).replace(/\.00$/, '')}`;
  switch (trade.product) {
    case 'variance-claim':
      return [
        ['Notional', amount(trade.notional)],
        ['Shape', capitalised(trade.shape)],
        ['Exponent', String(trade.exponent)],
      ];
    case 'reverse-cliquet':
      return [
        ['Notional', amount(trade.notional)],
        ['Maximum coupon', `${level(100 * trade.coupon)}%`],
        [
          'Resets',
          typeof trade.resets === 'string' ? capitalised(trade.resets) : 'On the dates of the schedule',
        ],
      ];
    case 'vix-future':
    case 'vix-option':
      return [
        ['Strike', `${level(trade.strike)} VIX points`],
        [
          'Quantity',
          `${level(trade.quantity ?? 1)} ${(trade.quantity ?? 1) === 1 ? 'contract' : 'contracts'}`,
        ],
        [
          'Multiplier',
          amount(trade.product === 'vix-future' ? VIX_FUTURE_MULTIPLIER : VIX_OPTION_MULTIPLIER),
        ],
      ];
    case 'forward-start-straddle':
      return [['Quantity', level(trade.quantity ?? 1)]];
    case 'european-option':
    case 'timer-option':
    case 'target-volatility-option':
      return [
        ['Strike', level(trade.strike)],
        ['Quantity', level(trade.quantity ?? 1)],
      ];
    default: {
      const perVariance = trade.product.startsWith('volatility') ? 0 : varianceNotionalOf(trade);
      return factsOf([
        ['Strike', `${level(trade.strike)} volatility points`],
        [
          'Cap',
          trade.cap ? `${level(trade.cap)} × strike, or ${level(trade.cap * trade.strike)} points` : 'None',
        ],
        ['Vega notional', amount(vegaNotionalOf(trade))],
        ['Variance notional', perVariance > 0 && `${currencyOf(trade)} ${level(perVariance)}`],
      ]);
    }
  }
}

function featureFacts(trade: Trade): Fact[] {
  switch (trade.product) {
    case 'corridor-variance-swap':
    case 'conditional-variance-swap':
      return [
        ['Lower barrier', trade.lower ? level(trade.lower) : 'None'],
        ['Upper barrier', trade.upper ? level(trade.upper) : 'None'],
        ['Barrier test', TESTS[trade.test ?? 'previous']],
      ];
    case 'timer-option':
      return [
        ['Budget volatility', `${level(trade.budgetVol)} points`],
        ['Horizon', `${level(trade.horizon)} ${trade.horizon === 1 ? 'year' : 'years'}`],
        ['Variance budget', percent(budgetOf(trade), 4)],
      ];
    case 'target-volatility-option':
      return [['Target volatility', `${level(trade.targetVol)} points`]];
    case 'forward-variance-option':
      return trade.exercised === undefined ? [] : [['Exercised', trade.exercised ? 'Yes' : 'No']];
    default:
      return [];
  }
}

function samplingFacts(trade: Trade, { leg }: Contract): Fact[] {
  if (!leg) return [];
  if (leg.continuous) return [['Observation', 'Continuous']];
  const weekly = 'observation' in trade && trade.observation === 'weekly';
  const lessOne = 'denominator' in trade && trade.denominator === 'returns-minus-one';
  const annualised = trade.product !== 'timer-option';
  const dividends = Object.entries(('dividends' in trade && trade.dividends) || {});
  return factsOf([
    ['Observation', `${weekly ? 'Weekly' : 'Daily'} closes`],
    [
      'Returns',
      `${leg.rule.simple ? 'Simple' : 'Logarithmic'}, ${leg.meanAdjusted ? 'less their mean' : 'zero mean'}`,
    ],
    ['Annualisation', annualised && level(leg.annualisation)],
    [
      'Denominator',
      annualised && `${level(leg.denominator)} (${lessOne ? 'returns − 1' : 'expected returns'})`,
    ],
    ['Dividends', dividends.map(([date, paid]) => `${level(paid)} ex ${longDate(date)}`).join('; ')],
  ]);
}

/** Every term that bears on the payoff, with the defaults spelt out. */
export function termFacts(subject: Subject, contract: Contract): Fact[] {
  const { trade, market } = subject;
  const start = ('start' in trade && trade.start) || market.date;
  const lag = trade.settlementLag ?? 0;
  const atOpen = (trade.settlement ?? (isOnVix(trade) ? 'AM' : undefined)) === 'AM';
  return factsOf([
    ['Underlying', underlyingOf(subject)],
    ['Currency', currencyOf(trade)],
    ['Trade date', trade.tradeDate && longDate(trade.tradeDate)],
    ['Type', 'type' in trade && capitalised(trade.type)],
    ['Start', fieldsOf(trade.product).includes('start') && longDate(start)],
    [
      trade.product === 'timer-option' ? 'Last date' : 'Maturity',
      trade.maturity ? longDate(trade.maturity) : 'None',
    ],
    ...sizeFacts(trade),
    ...featureFacts(trade),
    ...samplingFacts(trade, contract),
    [
      'Initial level',
      'initialLevel' in trade && trade.initialLevel !== undefined && level(trade.initialLevel),
    ],
    ['Final level', trade.finalLevel !== undefined && level(trade.finalLevel)],
    ['Last fixing', atOpen ? 'At the open' : trade.settlement === 'PM' && 'At the close'],
    ['Calendar', CALENDARS[trade.calendar ?? 'XNYS']],
    ['Settlement', lag === 0 ? 'Cash, on the last fixing' : `Cash, ${counted(lag, 'business day')} later`],
  ]);
}
