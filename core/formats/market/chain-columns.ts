import type { ReadOptions } from '../options.ts';
import { type FieldName, FIELDS } from '../table/fields.ts';
import type { Cell } from '../table/grid.ts';
import { type Columns, type Header, isDate, matchColumns, mostly } from '../table/headings.ts';
import { plainName } from '../text.ts';
import { parseOptionSymbol } from './symbols.ts';
import { hasExpiryBlocks } from './expiry-blocks.ts';

type Name = FieldName<'options'>;
type ChainColumns = Columns<Name>;
export type OptionType = 'call' | 'put';

export function parseOptionType(cell: Cell): OptionType | undefined {
  const word = /^(?:(c|calls?|calloption|ce)|p|puts?|putoption|pe)$/.exec(plainName(String(cell)));
  return word ? (word[1] ? 'call' : 'put') : undefined;
}

const isOptionSymbol = (cell: Cell): boolean => parseOptionSymbol(String(cell)) !== undefined;

/** The columns that hold one quote. A wide row has two such sets, each with its type. */
export interface QuoteColumns {
  readonly type?: OptionType;
  readonly bid: Name;
  readonly ask: Name;
}

export interface QuoteShape {
  readonly quotedAs: 'prices' | 'vols';
  readonly sides: readonly QuoteColumns[];
}

const wide = (callBid: Name, callAsk: Name, putBid: Name, putAsk: Name): QuoteColumns[] => [
  { type: 'call', bid: callBid, ask: callAsk },
  { type: 'put', bid: putBid, ask: putAsk },
];

/** Two-sided prices are preferred to volatilities, and both to a single price. */
export function quoteShape(columns: ChainColumns): QuoteShape | undefined {
  const has = (name: Name): boolean => columns[name] !== undefined;
  const isTyped = has('type') || has('contract');
  const shapes: [boolean, QuoteShape['quotedAs'], QuoteColumns[]][] = [
    [true, 'prices', wide('callBid', 'callAsk', 'putBid', 'putAsk')],
    [isTyped, 'prices', [{ bid: 'bid', ask: 'ask' }]],
    [true, 'vols', [{ bid: 'bidVol', ask: 'askVol' }]],
    // With a forward and no type, a bid and an ask can only be volatilities.
    [has('forward'), 'vols', [{ bid: 'bid', ask: 'ask' }]],
    // Half of a pair of columns is a mistake to report, not a reason to fall back on last prices.
    [
      !has('bid') && !has('ask') && !has('callBid') && !has('callAsk') && !has('putBid') && !has('putAsk'),
      'prices',
      [],
    ],
    [true, 'prices', wide('callPrice', 'callPrice', 'putPrice', 'putPrice')],
    [true, 'vols', wide('callBidVol', 'callAskVol', 'putBidVol', 'putAskVol')],
    [isTyped, 'prices', [{ bid: 'price', ask: 'price' }]],
    [true, 'vols', [{ bid: 'vol', ask: 'vol' }]],
  ];
  for (const [applies, quotedAs, all] of shapes) {
    if (all.length === 0 && !applies) return undefined;
    const sides = all.filter(({ bid, ask }) => has(bid) || has(ask));
    if (applies && sides.length > 0)
      return sides.every(({ bid, ask }) => has(bid) && has(ask)) ? { quotedAs, sides } : undefined;
  }
  return undefined;
}

const QUOTE_FIELDS = /^(call|put)?(bid|ask|price|vol)(vol)?$/i;

/** Headings such as Symbol, Type and Calls mean different things to different vendors, so their cells decide. */
export function chainColumns(header: Header): ChainColumns {
  const columns = matchColumns(header, FIELDS.options);
  const all = header.headings.map((_, at) => at);
  const symbols = all.filter((at) => mostly(header, at, isOptionSymbol));
  for (const name of Object.keys(columns) as Name[]) {
    if (header.sample.length > 0 && /contract/i.test(name) !== symbols.includes(columns[name] ?? -1))
      delete columns[name];
  }
  if (columns.callContract === undefined && symbols.length > 0) columns.contract = symbols[0];
  if (columns.date === undefined && mostly(header, columns.time, isDate)) {
    // Under a bare "Time", dates that change from row to row are those of the last trades.
    const stamps = new Set(header.sample.map((row) => row[columns.time ?? 0]));
    const isLastTrade = stamps.size > 1 && header.names[columns.time ?? 0].includes('time');
    columns[isLastTrade ? 'lastTrade' : 'date'] = columns.time;
    delete columns.time;
  }
  const isType = (at: number | undefined): boolean => mostly(header, at, (cell) => !!parseOptionType(cell));
  const type = isType(columns.type) ? columns.type : all.find(isType);
  if (type !== undefined) columns.type = type;
  else if (columns.contract !== undefined) delete columns.type;
  if (columns.vol !== undefined && header.names[columns.vol].includes('vol') && columns.type !== undefined) {
    delete columns.vol;
  }
  const used = quoteShape(columns)?.sides.flatMap(({ bid, ask }) => [bid, ask]);
  for (const name of Object.keys(columns) as Name[]) {
    if (used && QUOTE_FIELDS.test(name) && !used.includes(name)) delete columns[name];
  }
  return columns;
}

export function chainShortfall(
  columns: ChainColumns,
  header: Header,
  { expiry }: ReadOptions,
): string | undefined {
  const has = (...names: Name[]): boolean => names.some((name) => columns[name] !== undefined);
  const hasSymbols = has('contract', 'callContract', 'putContract');
  if (!hasSymbols && !has('strike')) return 'strike';
  if (
    !hasSymbols &&
    !has('expiry', 'days', 'years') &&
    !expiry &&
    !hasExpiryBlocks(header.title, header.below)
  )
    return 'expiry';
  if (quoteShape(columns)) return undefined;
  return has('bid') && has('ask') ? 'call-or-put' : has('bid', 'callBid', 'bidVol') ? 'ask' : 'bid';
}
