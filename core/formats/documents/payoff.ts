// Each product's payoff in words and as a formula, for its buyer.
import type { CorridorSwap } from '../../products/corridor.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import type { Trade } from '../../products/trade.ts';
import type { Block } from './document.ts';

interface Wording {
  readonly words: string;
  readonly amount: string;
  /** Further lines of the formula, and what its letters stand for. */
  readonly lines?: readonly string[];
  readonly key: string;
}

const EITHER_WAY = 'If the amount is negative, the buyer pays it to the seller.';
const FOR_PREMIUM = 'The buyer pays a premium at the outset and nothing more.';
const VARIANCE_KEY = 'N_{var} is the variance notional, K the strike';
const SIGMA = 'σ the realised volatility in points';
const VEGA_KEY = 'N_{vega} is the vega notional, K the strike';

const COUNTED = {
  previous: ['the close before it', 'S_{i−1} is'],
  last: ['the close that ends it', 'S_{i} is'],
  both: ['both of its closes', 'S_{i−1} and S_{i} are'],
};

function rangeWords({ test = 'previous', observation }: CorridorSwap): string {
  if (observation === 'continuous')
    return 'Variance counts only while the underlying lies within the barriers.';
  return test === 'clamped'
    ? 'Each close is first clamped to the barriers, so that only the part of a move within them counts.'
    : `A return counts only with ${COUNTED[test][0]} within the barriers, which are inclusive.`;
}

function wordingOf(trade: Trade): Wording {
  const isCall = !('type' in trade) || trade.type === 'call';
  const option = (floating: string, strike: string): string =>
    `max(${isCall ? `${floating} − ${strike}` : `${strike} − ${floating}`}, 0)`;
  const beyond = isCall ? 'exceeds' : 'falls short of';
  const capped = 'cap' in trade && trade.cap !== undefined;
  const vol = capped ? 'min(σ, Cap × K)' : 'σ';
  const cap = capped ? ' Realised volatility counts only up to the cap.' : '';
  const swap = (variance: string, more = '', share = ''): Wording => ({
    words: `At maturity the buyer receives the variance notional times the difference between ${variance} and the square of the strike.${more}${cap} ${EITHER_WAY}`,
    amount: `N_{var} × (${vol}^{2} − K^{2}${share})`,
    key: VARIANCE_KEY,
  });
  const optionWords = (size: string, floating: string, strike: string, when = 'At maturity'): string =>
    `${when} the buyer receives ${size} times the amount, if any, by which ${floating} ${beyond} ${strike}.${cap} ${FOR_PREMIUM}`;

  switch (trade.product) {
    case 'variance-swap':
      return swap('realised variance');
    case 'gamma-swap':
      return swap(
        'weighted realised variance',
        ' Each squared return is weighted by its closing level over the first.',
      );
    case 'corridor-variance-swap':
      return swap(
        'the variance realised in the corridor',
        ` ${rangeWords(trade)} The strike is paid in full.`,
      );
    case 'conditional-variance-swap': {
      const more = ` ${rangeWords(trade)} The strike is paid only for the share of days in range.`;
      const byPrevious = trade.test === 'clamped' ? ', judged by the close before each' : '';
      return {
        ...swap('the variance realised in the corridor', more, ' × p'),
        key: `${VARIANCE_KEY}, p the share of days in range${byPrevious}`,
      };
    }
    case 'volatility-swap':
      return {
        words: `At maturity the buyer receives the vega notional times the difference between realised volatility and the strike.${cap} ${EITHER_WAY}`,
        amount: `N_{vega} × (${vol} − K)`,
        key: VEGA_KEY,
      };
    case 'variance-option':
      return {
        words: optionWords('the variance notional', 'realised variance', 'the square of the strike'),
        amount: `N_{var} × ${option(`${vol}^{2}`, 'K^{2}')}`,
        key: VARIANCE_KEY,
      };
    case 'volatility-option':
      return {
        words: optionWords('the vega notional', 'realised volatility', 'the strike'),
        amount: `N_{vega} × ${option(vol, 'K')}`,
        key: VEGA_KEY,
      };
    case 'forward-variance-option':
      return {
        words: `On the start date the buyer may ${isCall ? 'buy' : 'sell'} a variance swap to maturity at the strike. That right is worth the amount below, payable at maturity; once entered, the swap pays on realised variance and may lose. The buyer pays a premium at the outset.`,
        amount: `N_{var} × ${option('V^{2}', 'K^{2}')}`,
        key: `${VARIANCE_KEY}, V the fair strike of the swap on the start date`,
      };
    case 'variance-claim':
      return {
        words: `At maturity the buyer receives the notional times ${trade.shape === 'power' ? 'realised variance, as a decimal, raised to the exponent' : 'the exponential of the exponent times realised variance, as a decimal'}. ${FOR_PREMIUM}`,
        amount: trade.shape === 'power' ? 'N × v^{a}' : 'N × exp(a × v)',
        lines: ['v = (σ / 100)^{2}'],
        key: 'N is the notional, a the exponent',
      };
    case 'target-volatility-option':
      return {
        words: `At maturity the buyer receives a European ${trade.type} on the quantity, scaled by the target volatility over realised volatility. ${FOR_PREMIUM}`,
        amount: `Q × (σ_{target} / σ) × ${option('S_{n}', 'K')}`,
        key: 'Q is the quantity, K the strike, S_{n} the last close',
      };
    case 'timer-option':
      return {
        words: `The option is exercised on the first day on which the summed squared returns exceed the variance budget${trade.maturity ? ', or on the last date if that comes first' : ''}. ${optionWords('the quantity', 'that day’s close', 'the strike', 'Then')}`,
        amount: `Q × ${option('S_{τ}', 'K')}`,
        key: 'Q is the quantity, K the strike, B the budget volatility, H the horizon in years',
      };
    case 'vix-future':
      return {
        words: `The buyer receives 1,000 per contract times the difference between the settlement value of the VIX and the strike, through daily margin. ${EITHER_WAY}`,
        amount: 'Q × 1,000 × (VIX_{T} − K)',
        key: 'Q is the number of contracts, K the strike, VIX_{T} the settlement value at maturity',
      };
    case 'vix-option':
      return {
        words: optionWords('100 per contract', 'the settlement value of the VIX', 'the strike'),
        amount: `Q × 100 × ${option('VIX_{T}', 'K')}`,
        key: 'Q is the number of contracts, K the strike, VIX_{T} the settlement value at maturity',
      };
    case 'european-option':
      return {
        words: optionWords('the quantity', 'the underlying', 'the strike'),
        amount: `Q × ${option('S_{T}', 'K')}`,
        key: 'Q is the quantity, K the strike, S_{T} the level at maturity',
      };
    case 'forward-start-straddle':
      return {
        words: `At maturity the buyer receives the quantity times the move of the underlying since the start date, up or down. ${FOR_PREMIUM}`,
        amount: 'Q × |S_{T} − S_{0}|',
        key: 'Q is the quantity, S_{0} the close on the start date, S_{T} the level at maturity',
      };
    case 'reverse-cliquet':
      return {
        words: `At maturity the buyer receives the notional times the maximum coupon, less every fall of the underlying from one reset to the next, and never less than nothing. Rises do not restore the coupon. ${FOR_PREMIUM}`,
        amount: 'N × max(C + Σ min(S_{i} / S_{i−1} − 1, 0), 0)',
        key: 'N is the notional, C the maximum coupon, S_{i} the close on reset i',
      };
  }
}

/** How the terms measure realised variance. */
function measureOf(trade: Trade, leg: RealisedLeg): { lines: string[]; key: string } {
  const { simple, levelWeighted, test } = leg.rule;
  const inCorridor =
    trade.product === 'corridor-variance-swap' || trade.product === 'conditional-variance-swap';
  const isTimer = trade.product === 'timer-option';
  const budget = (sum: string): string => `τ = the first day on which ${sum} > (B / 100)^{2} × H`;
  if (leg.continuous) {
    const weighted = inCorridor ? ' while S is in range' : levelWeighted ? ', weighted by S / S_{0}' : '';
    const variation = `QV the quadratic variation of ln S from the start${weighted}`;
    return isTimer
      ? { lines: [budget('QV')], key: variation }
      : {
          lines: ['σ^{2} = 10,000 × QV / T'],
          key: `${variation}, T the years from start to maturity, ${SIGMA}`,
        };
  }
  const hasDividends = 'dividends' in trade && Object.keys(trade.dividends ?? {}).length > 0;
  const ratio = `S_{i} / ${hasDividends ? '(S_{i−1} − d_{i})' : 'S_{i−1}'}`;
  const gated = inCorridor && test !== 'clamped';
  const weight = gated || levelWeighted ? 'w_{i} ' : '';
  const sum = `Σ ${weight}${leg.meanAdjusted ? '(r_{i} − m)' : 'r_{i}'}^{2}`;
  const keys = [
    `S_{i} the close on fixing i${inCorridor && !gated ? ', clamped to the barriers' : ''}`,
    ...(hasDividends ? ['d_{i} the dividends that went ex since the fixing before'] : []),
    ...(leg.meanAdjusted ? [`m the ${weight ? 'weighted ' : ''}mean of the returns`] : []),
    ...(isTimer ? [] : ['A the annualisation, D the denominator', SIGMA]),
  ];
  const lines = [
    isTimer ? budget(sum) : `σ^{2} = 10,000 × (A / D) × ${sum}`,
    `r_{i} = ${simple ? `${ratio} − 1` : `ln(${ratio})`}`,
    ...(gated ? [`w_{i} = 1 if ${COUNTED[test][1]} in range, otherwise 0`] : []),
    ...(levelWeighted ? ['w_{i} = S_{i} / S_{0}'] : []),
  ];
  return { lines, key: keys.join(', ') };
}

export function payoffBlocks(trade: Trade, leg: RealisedLeg | undefined): Block[] {
  const { words, amount, lines = [], key } = wordingOf(trade);
  const measure = leg && measureOf(trade, leg);
  return [
    { kind: 'text', text: words },
    {
      kind: 'formula',
      lines: [`Amount = ${amount}`, ...lines, ...(measure?.lines ?? [])],
      key: `${[key, ...(measure ? [measure.key] : [])].join(', ')}.`,
    },
  ];
}
