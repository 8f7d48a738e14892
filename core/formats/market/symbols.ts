import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import { validDate } from '../table/dates.ts';

/** Each underlying with its vendors' tickers, its option roots and its name in words. */
const KNOWN: [symbol: string, aliases: string, name?: RegExp][] = [
  ['VIX', 'VIXW VIXCLS', /volatility index/i],
  ['XSP', '', /mini[- ]spx/i],
  ['SPY', '', /spdr s&p/i],
  ['SPX', 'SPXW SPXQ SPXPM GSPC SP500 INX', /s[ _]?&[ _]?p[ _]?500|poor'?s 500/i],
  ['RUT', 'RUTW RUTQ RTY', /russell[ _]?2000/i],
  ['NDX', 'NDXP NASDAQ100', /nasdaq[ _-]?100/i],
  ['SX5E', 'STOXX50E', /euro[ _]?stoxx[ _]?50/i],
  ['DAX', 'GDAXI'],
  ['UKX', 'FTSE'],
  ['NKY', 'N225', /nikkei/i],
  ...'DJX XEO OEX MRUT XND QQQ IWM DIA VVIX VIX9D VIX3M VIX6M VXX SMI CAC HSI'
    .split(' ')
    .map((symbol): [string, string] => [symbol, '']),
];
const ALIASES = new Map(
  KNOWN.flatMap(([symbol, aliases]) =>
    `${symbol} ${aliases}`
      .trim()
      .split(' ')
      .map((alias) => [alias, symbol]),
  ),
);

const ABROAD = new Set(['SX5E', 'DAX', 'UKX', 'NKY', 'SMI', 'CAC', 'HSI']);
const CASH_INDICES = new Set(['SPX', 'XSP', 'VIX', 'RUT', 'MRUT', 'NDX', 'XND', 'DJX', 'XEO', ...ABROAD]);
const AM_ROOTS = new Set(['SPX', 'RUT', 'NDX', 'DJX']);

export const isListedAbroad = (symbol: string): boolean => ABROAD.has(symbol);
export const hasEuropeanOptions = (symbol: string): boolean => CASH_INDICES.has(symbol);
export const hasAmMonthlies = (root: string): boolean => AM_ROOTS.has(root);

/** Without the marks that vendors put around a ticker. */
export const bareTicker = (written: string): string =>
  written
    .normalize('NFKC')
    .trim()
    .toUpperCase()
    .replace(/^[\^._$]|\.X?$|( U[SNQW])? (INDEX|EQUITY)$/g, '');

/** `^GSPC`, `SPX Index`, `.SPX` and `SPXW` are all SPX. */
export function canonicalSymbol(written: string): string {
  const ticker = bareTicker(written);
  return ALIASES.get(ticker) ?? KNOWN.find(([, , name]) => name?.test(written))?.[0] ?? ticker;
}

const AFTER_TICKER =
  /(?:(?:IMPLIED|I)?VOLS?|IV|OPTIONS?|OPTS?|CHAINS?|DATA|QUOTES?|CLOSES?|HISTORY|EOD)?(?:\d{4,8})?$/;

/** The first well-known underlying that a title, heading or file name mentions. */
export function symbolMentioned(text: string): string | undefined {
  const words =
    text
      .slice(0, 2000)
      .replace(/([a-z])(?=[A-Z])/g, '$1 ')
      .toUpperCase()
      .match(/[A-Z0-9]+/g) ?? [];
  const found = words
    .map((word) => ALIASES.get(word) ?? ALIASES.get(word.replace(AFTER_TICKER, '')))
    .find(Boolean);
  return found ?? KNOWN.find(([, , name]) => name?.test(text))?.[0];
}

const NOT_TICKERS =
  /^(DATA|CHAIN|CLOSE|PRICE|QUOTE|RATES?|INDEX|FILE|TEST|BOOK|SHEET|EOD|CBOE|FRED|VOLS?|IV|OPTS?|NEW|OLD|COPY|MY|OPEN|HIGH|LOW|VALUE|LAST|LEVEL|SPOT|DATE|ID)$/;

/** A well-known underlying, or else a leading word in capitals that looks like a ticker. */
export function symbolIn(text: string): string | undefined {
  const word = /^\^?([A-Z]{2,5})(?![A-Za-z0-9])/.exec(text)?.[1];
  return symbolMentioned(text) ?? (word && !NOT_TICKERS.test(word) ? word : undefined);
}

/** In a file of several underlyings, the user's symbol picks one. */
export function ofSymbol<Item extends { symbol?: string }>(
  file: string,
  given: string | undefined,
  items: Item[],
): Item[] {
  const wanted = items.filter(({ symbol }) => given === undefined || symbol === given);
  if (wanted.length > 0) return wanted;
  const held = [...new Set(items.map(({ symbol }) => symbol))].slice(0, 10).join(', ');
  throw new Refusal(`${file} holds ${held}, but not ${given}. Name one of those, or none.`, 'symbol');
}

export const baseName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

export interface OptionSymbol {
  readonly root: string;
  readonly expiry: IsoDate;
  readonly type: 'call' | 'put';
  readonly strike: number;
}

const OCC = /^(?:O:|\.)?([A-Z]{1,6}\d?) *(\d\d)(\d\d)(\d\d)([CP])(\d{8}|\d{1,5}(?:\.\d+)?)$/;
/** Cboe's tables of about 2011: year, day, then a letter for the month, A to L for calls and M to X for puts. */
const CBOE_2011 = /\(([A-Z]{1,6})(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(?:-\w+)?\)$/;

/** Bloomberg's `SPXW US 03/21/25 C5000 Index` and Barchart's `$SPX|20250321|5000.00WC`, as short OCC symbols. */
function occForm(text: string): string {
  if (!text.includes('/') && !text.includes('|')) return text;
  const two = (digits: string): string => digits.padStart(2, '0');
  return text
    .replace(
      /^(\w+)(?: U[SO])? (\d\d?)\/(\d\d?)\/(\d\d) ([CP][\d.]+)(?: INDEX| EQUITY)?$/,
      (_, root, month, day, year, rest) => `${root}${year}${two(month)}${two(day)}${rest}`,
    )
    .replace(
      /^\$?(\w+)\|20(\d{6})\|([\d.]+)(W?)([CP])$/,
      (_, root, date, strike, weekly, type) =>
        `${root}${hasAmMonthlies(root) ? weekly : ''}${date}${type}${strike}`,
    );
}

export function parseOptionSymbol(written: string): OptionSymbol | undefined {
  const text = occForm(written.slice(0, 80).toUpperCase());
  const occ = OCC.exec(text);
  if (occ) {
    const expiry = validDate(Number(occ[2]), Number(occ[3]), Number(occ[4]));
    const strike = /^\d{8}$/.test(occ[6]) ? Number(occ[6]) / 1000 : Number(occ[6]);
    return expiry ? { root: occ[1], expiry, type: occ[5] === 'C' ? 'call' : 'put', strike } : undefined;
  }
  const old = CBOE_2011.exec(text);
  if (!old) return undefined;
  const letter = old[4].charCodeAt(0) - 'A'.charCodeAt(0);
  const expiry = validDate(Number(old[2]), (letter % 12) + 1, Number(old[3]));
  return expiry
    ? { root: old[1], expiry, type: letter < 12 ? 'call' : 'put', strike: Number(old[5]) }
    : undefined;
}
