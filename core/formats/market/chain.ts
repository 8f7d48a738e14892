import type { PriceQuote, VolQuote } from '../../market/data.ts';
import { Refusal } from '../../refusal.ts';
import { weekday, Weekday } from '../../time/date.ts';
import { isMonthlyVixExpiry } from '../../time/expiries.ts';
import type { Moment } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
import { byDate, groupBy, mostCommon, remembering } from '../collections.ts';
import { Ambiguity } from '../options.ts';
import type { Content, DatedChain } from '../reading.ts';
import { inNewYork } from '../table/dates.ts';
import { median } from '../table/numbers.ts';
import type { Table } from '../table/table.ts';
import { type QuoteShape, quoteShape } from './chain-columns.ts';
import { expiryAfter, type Listing, listingOf, type QuoteRow, readQuoteRows } from './chain-rows.ts';
import { dateFromLatestTrade, dateFromStamp, dateFromTimesToExpiry, type Dating, latest } from './dating.ts';
import { canonicalSymbol, hasEuropeanOptions, ofSymbol } from './symbols.ts';
import { stampIn, titleSpot, titleStamp, titleSymbol } from './title.ts';

type ChainTable = Table<'options'>;

const positives = (values: (number | null)[]): number[] =>
  values.filter((value): value is number => (value ?? 0) > 0);
const isQuoted = ({ bid, ask }: QuoteRow): boolean => !!bid || !!ask;

/** The VIX's options are typically struck well below this, and any share index's well above. */
const ABOVE_VIX_STRIKES = 150;

/** The underlying of rows that name none, from the title, the file's name, and what the options look like. */
function hintedUnderlying(table: ChainTable, quotes: QuoteRow[]): string | undefined {
  const hinted = titleSymbol(table.header.title) ?? table.namedSymbol();
  // A file named after the VIX may hold the options from which it is computed.
  if (median(quotes.map(({ strike }) => strike)) > ABOVE_VIX_STRIKES)
    return hinted === 'VIX' ? undefined : hinted;
  const expiries = [...new Set(quotes.flatMap(({ expiry }) => expiry ?? []))];
  const isVix =
    expiries.some(isMonthlyVixExpiry) && expiries.every((expiry) => weekday(expiry) <= Weekday.wednesday);
  if (!isVix || (hinted ?? 'SPX') !== 'SPX' || table.options.symbol) return hinted;
  table.warnings.push('The strikes and expiries are those of VIX options, and are taken as such.');
  return 'VIX';
}

/** Roots that no one quotes, such as binaries, share strikes with the real options and would pass as duplicates. */
function withoutIdleRoots(table: ChainTable, quotes: QuoteRow[]): QuoteRow[] {
  const live = new Set(quotes.filter(isQuoted).map(({ root }) => root));
  if (live.size === 0) return quotes;
  const idle = quotes.filter(
    ({ root, symbol }) => root && !live.has(root) && symbol && canonicalSymbol(root) !== symbol,
  );
  for (const [rowNumber, [{ root }]] of groupBy(idle, (quote) => quote.rowNumber)) {
    table.drop(rowNumber, `the root ${root} has no quotes`);
  }
  if (idle.length === 0) return quotes;
  const dropped = new Set(idle);
  return quotes.filter((quote) => !dropped.has(quote));
}

/** Of several snapshots in one day, the last; or, for intraday quotes, the last before the close. */
function oneSnapshot(table: ChainTable, quotes: QuoteRow[]): QuoteRow[] {
  const timeOf = (quote: QuoteRow): string => quote.seen?.time ?? '';
  const times = [...new Set(quotes.map(timeOf))].sort();
  if (times.length === 1) return quotes;
  const listings = groupBy(quotes, ({ root, expiry, type, strike }) => `${root} ${expiry} ${type} ${strike}`);
  // Rows that each carry the time of their own last update are one snapshot.
  if (listings.size > 0.75 * quotes.length) return quotes;
  table.hasIntraday = true;
  const intraday = table.options.quotes === 'intraday' ? times.findLast((time) => time < '16:00') : undefined;
  const cutoff = intraday ?? times[times.length - 1];
  const kept = [...listings.values()].flatMap((updates) => {
    const last = latest(updates.filter((quote) => timeOf(quote) <= cutoff).map(({ seen }) => seen));
    return updates.filter((quote) => last && timeOf(quote) === (last.time ?? ''));
  });
  const keptRows = new Set(kept.map(({ rowNumber }) => rowNumber));
  for (const rowNumber of groupBy(quotes, (quote) => quote.rowNumber).keys()) {
    if (!keptRows.has(rowNumber)) table.drop(rowNumber, 'a snapshot from another time of the day');
  }
  return kept;
}

/** An index's volatility is never typically 300%, nor 5% written as a decimal of 5. */
function volsArePercent(table: ChainTable, shape: QuoteShape, quotes: QuoteRow[]): boolean {
  const typical = median(positives(quotes.map(({ ask, bid }) => ask ?? bid))) ?? 0;
  if (typical > 1.5 && table.saysPercent(table.columns[shape.sides[0].ask])) return true;
  if (typical < 3 || typical > 5) return typical > 5;
  if (table.options.unit) return table.options.unit === 'percent';
  throw new Ambiguity(table.file, {
    option: 'unit',
    text: `volatilities near ${typical.toFixed(1)} could be percentages or decimals.`,
    choices: [
      { value: 'percent', label: 'Percent (20 is 20%)' },
      { value: 'decimal', label: 'Decimals (0.2 is 20%)' },
    ],
  });
}

/** Where a strike has a call and a put, the one out of the money speaks for it. */
function outOfTheMoney(quotes: QuoteRow[], spot: number | undefined): QuoteRow[] {
  if (quotes.every(({ type }) => type === undefined)) return quotes;
  const strikes = groupBy(
    quotes,
    ({ root, expiry, days, years, strike }) => `${root} ${expiry ?? days ?? years} ${strike}`,
  );
  const centre = spot ?? median(quotes.map(({ strike }) => strike));
  return [...strikes.values()].flatMap((rows) => {
    const type = rows[0].strike < (rows[0].forward ?? centre) ? 'put' : 'call';
    const wanted = rows.filter((row) => isQuoted(row) && row.type === type);
    return wanted.length > 0 ? wanted : rows;
  });
}

function volQuote(
  { strike, bid, ask, forward, years }: QuoteRow,
  { expiry, settlement }: Listing,
  inPercent: boolean,
): VolQuote {
  const points = (vol: number | null): number | null => (vol === null || inPercent ? vol : toPoints(vol));
  const quote: VolQuote = { expiry, settlement, strike, bidVol: points(bid), askVol: points(ask) };
  if (forward !== null && forward > 0) quote.forward = forward;
  if (years !== null) quote.years = years;
  return quote;
}

function priceQuote(quote: QuoteRow, { expiry, settlement }: Listing): PriceQuote {
  const { strike, type = 'call', root, bid, ask } = quote;
  return root
    ? { expiry, settlement, strike, type, root, bid, ask }
    : { expiry, settlement, strike, type, bid, ask };
}

/** Calls cheapen and puts dearen as the strike rises. The opposite means that the columns are the wrong way round. */
function checkSides(file: string, quotes: readonly PriceQuote[]): void {
  let [right, wrong] = [0, 0];
  const last: Partial<Record<string, PriceQuote>> = {};
  for (const quote of quotes) {
    const before = last[quote.type];
    last[quote.type] = quote;
    if (before?.expiry !== quote.expiry || !before.ask || !quote.ask) continue;
    const slope = (quote.ask - before.ask) * (quote.strike - before.strike) * (quote.type === 'put' ? 1 : -1);
    if (slope > 0) right++;
    if (slope < 0) wrong++;
  }
  if (wrong > 4 * right + 4) {
    throw new Refusal(
      `${file}: the calls rise with the strike and the puts fall, so the two seem swapped. Check the choice of columns.`,
    );
  }
}

const FEWEST_PARITY_STEPS = 5;
/** Enough to judge a unit by, and quick on a file of many days. */
const PARITY_QUOTES = 2000;

/** By put-call parity, a call less a put falls by about one point a point of strike. Undefined with few pairs. */
function paritySlope(quotes: readonly PriceQuote[]): number | undefined {
  const twoSided = quotes.slice(0, PARITY_QUOTES).filter(({ bid, ask }) => bid && ask);
  const expiries = groupBy(twoSided, ({ root, expiry, settlement }) => `${root} ${expiry} ${settlement}`);
  const slopes = [...expiries.values()].flatMap((listed) => {
    const pairs = [...groupBy(listed, ({ strike }) => strike)]
      .sort(([a], [b]) => a - b)
      .flatMap(([strike, both]) => {
        const [call, put] = ['call', 'put'].map((type) => both.find((quote) => quote.type === type)?.ask);
        return call && put ? { strike, forward: call - put } : [];
      });
    return pairs
      .slice(1)
      .map(({ strike, forward }, i) => (pairs[i].forward - forward) / (strike - pairs[i].strike));
  });
  return slopes.length < FEWEST_PARITY_STEPS ? undefined : median(slopes);
}

/** Some vendors write strikes in thousandths, as option symbols do. Any other mismatch of units is refused. */
function inOneUnit(table: ChainTable, quotes: PriceQuote[]): PriceQuote[] {
  const slope = paritySlope(quotes) ?? 1;
  if (slope <= 0 || (slope > 0.2 && slope < 5)) return quotes;
  if (slope > 0.0005 && slope < 0.002) {
    const warning = 'By put-call parity the strikes are in thousandths, and are read as such.';
    if (!table.warnings.includes(warning)) table.warnings.push(warning);
    return quotes.map((quote) => ({ ...quote, strike: quote.strike / 1000 }));
  }
  throw new Refusal(
    `${table.file}: a call less a put falls by ${Number(slope.toPrecision(2))} for each point of strike, where put-call parity needs about 1. Give prices and strikes both in points of the index, or check the choice of columns.`,
  );
}

function dateChain(
  table: ChainTable,
  quotes: QuoteRow[],
  symbol: string | undefined,
  stamped?: Moment,
): Dating {
  const seen = latest(quotes.map((quote) => quote.seen));
  const written = seen ? undefined : titleStamp(table.header.title);
  const titled = written === undefined ? undefined : stampIn(table.file, written, table.options);
  const stamp = stamped ?? seen ?? (titled && inNewYork(titled));
  return stamp
    ? dateFromStamp(stamp, symbol)
    : (dateFromTimesToExpiry(quotes) ?? dateFromLatestTrade(quotes, symbol) ?? {});
}

/** Listed options on shares and funds are American. A chain with no listed root is taken as European. */
function exerciseOf(table: ChainTable, quotes: QuoteRow[], symbol = 'SPX'): 'european' | 'american' {
  const stated = table.text(table.header.sample[0] ?? [], table.columns.exercise);
  if (/^(a|american|e|european)$/i.test(stated)) return /^a/i.test(stated) ? 'american' : 'european';
  const isListed = quotes[0].root !== undefined || /^(SPY|QQQ|IWM|DIA|VXX|OEX)$/.test(symbol);
  return isListed && !hasEuropeanOptions(symbol) ? 'american' : 'european';
}

/** What a vendor's layout knows that its cells do not say. */
export interface ChainDefaults {
  readonly stamped?: Moment;
  readonly strikesPerPoint?: number;
  readonly timeOf?: (date: string) => string;
}

function buildChain(
  table: ChainTable,
  shape: QuoteShape,
  day: QuoteRow[],
  symbol: string | undefined,
  defaults: ChainDefaults,
): DatedChain {
  const quotes = oneSnapshot(table, day);
  const dating = dateChain(table, quotes, symbol, defaults.stamped);
  const date = dating.date ?? table.options.date;
  const listings = remembering((key: string) => {
    const [written, stated, root] = key.split(' ');
    return listingOf(
      written,
      stated === 'AM' || stated === 'PM' ? stated : undefined,
      root || (symbol ?? 'SPX'),
      symbol ?? '',
    );
  });
  function list(quote: QuoteRow): Listing {
    const expiry = quote.expiry ?? (date && expiryAfter(date, quote));
    if (expiry) return listings(`${expiry} ${quote.settlement} ${quote.root ?? ''}`);
    throw new Refusal(
      `${table.file} has times to expiry but no dates. Give the date of its quotes with --date.`,
      'date',
    );
  }
  const spot =
    median(positives(quotes.map((quote) => quote.spot))) ??
    titleSpot(table.header.title, table.decimalMark());
  const terms = { exercise: exerciseOf(table, quotes, symbol), ...(spot !== undefined && { spot }) };
  const about = { symbol, ...dating, time: dating.time ?? (dating.date && defaults.timeOf?.(dating.date)) };
  if (shape.quotedAs === 'vols') {
    const inPercent = volsArePercent(table, shape, quotes);
    const vols = outOfTheMoney(quotes, spot).map((quote) => volQuote(quote, list(quote), inPercent));
    return { ...about, chain: { ...terms, quotedAs: 'vols', quotes: vols } };
  }
  const prices = quotes.map((quote) => priceQuote(quote, list(quote)));
  checkSides(table.file, prices);
  return { ...about, chain: { ...terms, quotedAs: 'prices', quotes: inOneUnit(table, prices) } };
}

/** A chain for each underlying and day in the table: the largest underlying first, each from its oldest day. */
export function readChains(table: ChainTable, defaults: ChainDefaults): Content {
  const shape = quoteShape(table.columns);
  if (!shape) throw new Refusal(`${table.file} has no bid and ask columns. Choose them with --column.`);
  const quotes = withoutIdleRoots(table, readQuoteRows(table, shape, defaults.strikesPerPoint));
  if (shape.sides.some(({ bid, ask }) => table.columns[bid] === table.columns[ask])) {
    table.warnings.push('Each option has one value and no spread, so it serves as both the bid and the ask.');
  }
  const bids = quotes.filter(({ bid }) => (bid ?? 0) > 0).length;
  if (2 * bids < quotes.length) {
    table.warnings.push(
      `Only ${bids} of ${quotes.length} options have a bid, as in a download made after hours. Download the chain again while the market is open.`,
    );
  }
  const ofRoot = remembering((root: string | undefined) => root && canonicalSymbol(root.replace(/\d$/, '')));
  const commonest = mostCommon(quotes.flatMap(({ symbol, root }) => symbol ?? ofRoot(root) ?? []));
  const underlyings = groupBy(quotes, ({ symbol, root }) => symbol ?? ofRoot(root) ?? commonest);
  const largestFirst = [...underlyings].sort((a, b) => b[1].length - a[1].length);
  const chains = largestFirst.flatMap(([written, rows]) => {
    const symbol = written ?? hintedUnderlying(table, rows);
    const given = underlyings.size === 1 ? table.options.symbol : undefined;
    const days = groupBy(rows, ({ seen }) => seen?.date);
    return [...days.values()]
      .map((day) => buildChain(table, shape, day, given ?? symbol, defaults))
      .sort(byDate);
  });
  return {
    kind: 'options',
    chains: ofSymbol(table.file, table.options.symbol, chains),
  };
}
