// Terms that are valid, but far more often a slip of unit than what was dealt. They are priced as written.
import { level } from '../figures.ts';
import type { Market } from '../market/market.ts';
import { ON_THE_VIX } from '../market/underlying.ts';
import { unlessRefused } from '../refusal.ts';
import type { Contract } from './contract.ts';
import type { Trade } from './trade.ts';

/** No index has a volatility as low as this many points. */
export const LEAST_POINTS = 1.5;
/** Above this, a strike is more likely a variance. */
const MOST_POINTS = 150;
export const LARGEST_CAP = 10;
/** A level up to this, and under a fifth of the index, looks like a percentage or a ratio. */
const LARGEST_PERCENTAGE = 200;
/** An agreed level this far from the close beside it, in logarithms, is of another index or unit. */
const FARTHEST_LEVEL = Math.log(1.5);
const RETURNS_A_YEAR = { daily: [240, 366], weekly: [48, 53] } as const;

type Numbers = Partial<
  Record<
    | 'strike'
    | 'budgetVol'
    | 'targetVol'
    | 'cap'
    | 'coupon'
    | 'annualisation'
    | 'lower'
    | 'upper'
    | 'initialLevel'
    | 'finalLevel',
    number
  >
>;

export const isStruckInVolatility = (product: unknown): boolean =>
  /swap$|^(forward-)?variance-option|^volatility-option/.test(String(product));

export function volatilitySlips(name: string, points = 0): string[] {
  if (points === 0 || (points >= LEAST_POINTS && points <= MOST_POINTS)) return [];
  const remedy = points < LEAST_POINTS ? 'For 20%, write 20.' : 'If it is a variance, give its square root.';
  return [`The ${name} is read as ${points} volatility points. ${remedy}`];
}

function unitSlips(trade: Trade): string[] {
  const { strike, budgetVol, targetVol, cap = 0, coupon = 0, annualisation } = trade as Numbers;
  const slips = [
    ...volatilitySlips('strike', isStruckInVolatility(trade.product) ? strike : undefined),
    ...volatilitySlips('budget', budgetVol),
    ...volatilitySlips('target', targetVol),
  ];
  if (cap > LARGEST_CAP)
    slips.push(`The cap is read as ${cap} times the strike. The usual cap is written 2.5.`);
  if (coupon > 1) slips.push(`The coupon is read as ${level(100 * coupon)}%. For 20%, write 0.2.`);
  const observation = ('observation' in trade && trade.observation) || 'daily';
  if (annualisation !== undefined && observation !== 'continuous') {
    const [fewest, most] = RETURNS_A_YEAR[observation];
    if (annualisation < fewest || annualisation > most)
      slips.push(`The annualisation is ${annualisation}, but the observation is ${observation}. Check both.`);
  }
  return slips;
}

function levelSlips(trade: Trade, { leg }: Contract, market: Market): string[] {
  const terms = trade as Numbers;
  const slips: string[] = [];
  for (const name of ['lower', 'upper', 'strike'] as const) {
    const value = terms[name] ?? 0;
    if (
      value === 0 ||
      value > LARGEST_PERCENTAGE ||
      (name === 'strike' && isStruckInVolatility(trade.product))
    )
      continue;
    const index = leg?.levels[0] ?? unlessRefused(() => market.spot()) ?? 0;
    if (5 * value < index) {
      slips.push(
        `The ${name === 'strike' ? name : `${name} barrier`} is read as a level of ${value}, with ${market.underlying} at ${level(index)}. Give levels in points of the index, not as a share of it.`,
      );
    }
  }
  const check = (name: 'initialLevel' | 'finalLevel', beside: () => number | undefined): void => {
    const agreed = terms[name];
    const near = agreed === undefined ? undefined : unlessRefused(beside);
    if (agreed && near && Math.abs(Math.log(agreed / near)) > FARTHEST_LEVEL)
      slips.push(
        `${name} is ${agreed}, but the level next to it is ${level(near)}, and that move counts as one return. Check it.`,
      );
  };
  if (leg) check('initialLevel', () => leg.levels[1] ?? market.spot());
  if (leg?.returnsLeft === 0) check('finalLevel', () => leg.levels.at(-2));
  const last = leg?.returnsLeft && slips.length === 0 ? leg.levels.at(-1) : undefined;
  if (last && Math.abs(Math.log(market.spot() / last)) > FARTHEST_LEVEL) {
    slips.push(
      `Spot is ${level(market.spot())}, but the last fixing was ${level(last)}, and that move counts as one return. Check that both are of ${market.underlying}.`,
    );
  }
  return slips;
}

const indexSlips = ({ underlying }: Market): string[] =>
  ON_THE_VIX.includes(underlying)
    ? []
    : [
        `The VIX measures the S&P 500, but this trade is priced on ${underlying}, with any VIX quotes taken as its own.`,
      ];

export const slipsOf = (trade: Trade, contract: Contract, market: Market): string[] => [
  ...unitSlips(trade),
  ...(trade.product.startsWith('vix-') ? indexSlips(market) : levelSlips(trade, contract, market)),
];
