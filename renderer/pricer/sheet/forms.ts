import { fieldsOf, type Product } from '#core/products/trade.ts';
import type { Field } from './field.ts';
import { FIELDS } from './fields.ts';

type Key = keyof typeof FIELDS;

export const GROUPS = ['Variance', 'Corridor', 'Timer', 'VIX', 'Forward volatility', 'Vanilla'] as const;

interface Form {
  readonly group: (typeof GROUPS)[number];
  /** The terms that a trader quotes. The conventions and the booking follow from the product's schema. */
  readonly terms: readonly Key[];
  /** Terms that the schema names only to refuse them. */
  readonly without?: readonly string[];
}

const PERIOD = ['start', 'maturity'] as const;
const SIZED = ['volStrike', 'vegaNotional', 'varianceNotional'] as const;
const SWAP = [...PERIOD, ...SIZED, 'cap'] as const;
const CORRIDOR = [...PERIOD, 'lower', 'upper', 'test', ...SIZED, 'cap'] as const;
const VIX = ['vixExpiry', 'vixStrike', 'contracts'] as const;

export const FORMS: Readonly<Record<Product, Form>> = {
  'variance-swap': { group: 'Variance', terms: SWAP },
  'volatility-swap': { group: 'Variance', terms: SWAP },
  'variance-option': { group: 'Variance', terms: ['type', ...SWAP] },
  'volatility-option': { group: 'Variance', terms: ['type', ...SWAP] },
  'variance-claim': { group: 'Variance', terms: [...PERIOD, 'shape', 'exponent', 'notional'] },
  'target-volatility-option': {
    group: 'Variance',
    terms: ['type', ...PERIOD, 'levelStrike', 'targetVol', 'quantity'],
  },
  'corridor-variance-swap': { group: 'Corridor', terms: CORRIDOR },
  'conditional-variance-swap': { group: 'Corridor', terms: CORRIDOR },
  'gamma-swap': { group: 'Corridor', terms: SWAP },
  'timer-option': {
    group: 'Timer',
    terms: ['type', 'start', 'levelStrike', 'budgetVol', 'horizon', 'lastDate', 'quantity'],
  },
  'vix-future': { group: 'VIX', terms: VIX },
  'vix-option': { group: 'VIX', terms: ['type', ...VIX] },
  'forward-variance-option': {
    group: 'Forward volatility',
    terms: ['type', 'forwardStart', 'maturity', ...SIZED, 'exercised'],
    without: ['cap', 'initialLevel'],
  },
  'forward-start-straddle': { group: 'Forward volatility', terms: ['forwardStart', 'maturity', 'quantity'] },
  'reverse-cliquet': { group: 'Forward volatility', terms: [...PERIOD, 'resets', 'coupon', 'notional'] },
  'european-option': { group: 'Vanilla', terms: ['type', 'maturity', 'levelStrike', 'quantity'] },
};

const CONVENTIONS: readonly Key[] = [
  'observation',
  'annualisation',
  'expectedN',
  'denominator',
  'returns',
  'meanAdjusted',
  'initialLevel',
  'finalLevel',
  'dividends',
  'settlement',
  'calendar',
  'settlementLag',
];
const BOOKING: readonly Key[] = ['id', 'currency', 'counterparty', 'book', 'tradeDate', 'note'];

export type Sections = Readonly<Record<'terms' | 'conventions' | 'booking', readonly Field[]>>;

export function sectionsOf(product: Product): Sections {
  const taken = fieldsOf(product).filter((name) => !FORMS[product].without?.includes(name));
  const fields = (keys: readonly Key[]): Field[] =>
    keys.map((key): Field => FIELDS[key]).filter(({ name }) => taken.includes(name));
  const { group, terms } = FORMS[product];
  return {
    terms: fields([group === 'VIX' ? 'vixUnderlying' : 'underlying', 'side', ...terms]),
    conventions: fields(CONVENTIONS),
    booking: fields(BOOKING),
  };
}

export const formOf = (product: Product): Field[] => Object.values(sectionsOf(product)).flat();

export const productsIn = (group: Form['group']): Product[] =>
  (Object.keys(FORMS) as Product[]).filter((product) => FORMS[product].group === group);
