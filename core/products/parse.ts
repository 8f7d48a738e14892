import * as z from 'zod';
import { once } from '../market/lazy.ts';
import { Refusal } from '../refusal.ts';
import { fieldsOf, PRODUCTS, trade, type Trade } from './trade.ts';

export interface TradeFault {
  readonly field: string;
  /** A whole sentence. */
  readonly message: string;
}

const KINDS: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  record: 'a map from date to amount',
};

function quote(value: unknown): string {
  const written = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return written.length > 40 ? `${written.slice(0, 40)}…` : written;
}

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

function unknownField(field: string, product: Trade['product']): TradeFault {
  const known = fieldsOf(product);
  const meant = known.find((name) => plain(name) === plain(field));
  const remedy = meant ? `Write it as ${meant}.` : `Remove it, or use one of: ${known.join(', ')}.`;
  return { field, message: `The product ${product} has no field ${quote(field)}. ${remedy}` };
}

function requirement(issue: z.core.$ZodIssue): string {
  const unit = 'origin' in issue && issue.origin === 'string' ? ' characters long' : '';
  switch (issue.code) {
    case 'invalid_type':
      return issue.message.startsWith('must')
        ? issue.message
        : `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}${unit}`;
    case 'too_big':
      return `must be at most ${issue.maximum}${unit}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(String).join(', ')}`;
    case 'invalid_key':
      return 'must have dates written YYYY-MM-DD as its keys';
    default:
      return issue.message;
  }
}

function describe(issue: z.core.$ZodIssue, terms: Record<string, unknown>): TradeFault {
  const field = String(issue.path[0]);
  const value = terms[field];
  if (issue.code === 'custom') return { field, message: `The field ${field} ${issue.message}.` };
  if (value === undefined)
    return { field, message: `The field ${field} is missing. It ${requirement(issue)}.` };
  const negative = /notional|quantity/i.test(field) && typeof value === 'number' && value < 0;
  const remedy = negative ? ' For a sale, set side to short.' : '';
  return { field, message: `The field ${field} ${requirement(issue)}, but is ${quote(value)}.${remedy}` };
}

/** The trade, or every fault of its term sheet. A null stands for a field left out. */
export function checkTrade(input: unknown): { trade: Trade } | { faults: TradeFault[] } {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) {
    return { faults: [{ field: 'product', message: 'A trade must be an object with an id and a product.' }] };
  }
  const terms = Object.fromEntries(
    Object.entries(input).filter(([, value]) => value !== null && value !== undefined),
  );
  if (typeof terms.id === 'number') terms.id = String(terms.id);
  const product = PRODUCTS.find((name) => name === terms.product);
  if (!product) {
    const found = terms.product === undefined ? 'is missing' : `is ${quote(terms.product)}`;
    const message = `The field product ${found}. It must be one of ${PRODUCTS.join(', ')}.`;
    return { faults: [{ field: 'product', message }] };
  }
  const parsed = trade.safeParse(terms);
  if (parsed.success) return { trade: parsed.data };
  const faults = parsed.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => unknownField(key, product))
      : describe(issue, terms),
  );
  return { faults: faults.filter((one, i) => faults.findIndex(({ field }) => field === one.field) === i) };
}

const FAULTS_LISTED = 4;

/** Checking its terms would otherwise be a third of pricing a variance swap. */
const COMPILED = new Map<unknown, () => z.ZodType<Trade>>(
  trade.options.map((schema, i) => [PRODUCTS[i], once(() => z.compile(schema))]),
);

export function parseTrade(input: unknown): Trade {
  const product =
    typeof input === 'object' && input !== null && 'product' in input ? input.product : undefined;
  const asGiven = COMPILED.get(product)?.().safeParse(input);
  if (asGiven?.success) return asGiven.data;
  const checked = checkTrade(input);
  if ('trade' in checked) return checked.trade;
  const faults = checked.faults.slice(0, FAULTS_LISTED);
  throw new Refusal(faults.map(({ message }) => message).join(' '), faults[0].field);
}
