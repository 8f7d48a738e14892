import type { Chain, Closes, MarketData } from '../market/data.ts';
import { Refusal } from '../refusal.ts';
import { daysBetween, type IsoDate } from '../time/date.ts';
import { groupBy } from './collections.ts';
import { mergeCloses } from './market/closes.ts';
import { marksFromCurves } from './market/marks.ts';
import type { ReadOptions } from './options.ts';
import { readFiles } from './read.ts';
import type { DatedChain, InputFile, MarketFile, Reading, Series } from './reading.ts';
import { median } from './table/numbers.ts';

export interface AssembleOptions {
  readonly date?: IsoDate;
  /** A snapshot to add the files to. They replace its chain of the same underlying, and its marks. */
  readonly base?: MarketData;
}

const chainsOf = ({ content }: Reading): readonly DatedChain[] =>
  content.kind === 'options' ? content.chains : [];
const seriesOf = ({ content }: Reading): readonly Series[] =>
  content.kind === 'closes' ? content.series : [];
const distinctDates = (items: readonly { date?: IsoDate }[]): IsoDate[] =>
  [...new Set(items.flatMap(({ date }) => date ?? []))].sort();

/** The days for which the files hold option quotes, oldest first. */
export const marketDays = (readings: readonly Reading[]): IsoDate[] =>
  distinctDates(readings.flatMap(chainsOf));

/** The first underlying other than the VIX, chains before closes. */
function mainIndex(readings: readonly Reading[]): string {
  const symbols = [...readings.flatMap(chainsOf), ...readings.flatMap(seriesOf)].map(({ symbol }) => symbol);
  return symbols.find((symbol) => symbol !== undefined && !/^V?VIX/.test(symbol)) ?? 'SPX';
}

function impliedDate(readings: readonly Reading[], underlying: string): IsoDate {
  const isMain = ({ symbol = underlying }: { symbol?: string }): boolean => symbol === underlying;
  const chains = readings.flatMap(chainsOf);
  const lastCloses = readings
    .flatMap(seriesOf)
    .map(({ symbol, closes }) => ({ symbol, date: closes.dates.at(-1) }));
  const curves = readings.flatMap(({ content }) => ('curves' in content ? content.curves : []));
  const sources = [chains.filter(isMain), chains, lastCloses.filter(isMain), lastCloses, curves];
  const date = sources.map((source) => distinctDates(source).at(-1)).find(Boolean);
  if (date) return date;
  const files = readings.map(({ file }) => file).join(', ') || 'the market';
  throw new Refusal(`There is no date in ${files}. Give the valuation date with --date YYYY-MM-DD.`, 'date');
}

interface Picked extends DatedChain {
  readonly file: string;
}

/** One day of each underlying in a file. A file of a single day is used whatever the date. */
function pickDay(reading: Reading, date: IsoDate, isGiven: boolean, warnings: string[]): Picked[] {
  const { file } = reading;
  return [...groupBy(chainsOf(reading), ({ symbol }) => symbol).values()].map((days) => {
    const picked =
      days.length === 1
        ? days[0]
        : (days.findLast((day) => day.date === date) ?? days.find((day) => day.stamped === date));
    const range = `${days.length} days, from ${days[0].date} to ${days[days.length - 1].date}`;
    if (!picked)
      throw new Refusal(`${file} holds ${range}, but not ${date}. Give one of its days with --date.`, 'date');
    if (days.length > 1 && !isGiven)
      warnings.push(`${file} holds ${range}; ${date} is used. Give --date for another.`);
    if (picked.date === date && picked.note) warnings.push(`${file}: ${picked.note}`);
    if (picked.date !== undefined && picked.date !== date) {
      warnings.push(
        `${file} holds the quotes of ${picked.date}, which are used as if they were those of ${date}.`,
      );
    }
    if (picked.date === undefined && !isGiven)
      warnings.push(`${file} has no date, and is taken to hold the quotes of ${date}.`);
    return { ...picked, file };
  });
}

/** Files of one underlying join, as when calls and puts or several expiries come separately. */
function joinChains(underlying: string, parts: Picked[]): Chain {
  const chains = parts.map(({ chain }) => chain);
  const prices = chains.flatMap((chain) => (chain.quotedAs === 'prices' ? chain.quotes : []));
  const vols = chains.flatMap((chain) => (chain.quotedAs === 'vols' ? chain.quotes : []));
  if (prices.length > 0 && vols.length > 0) {
    const files = parts.map(({ file }) => file).join(' and ');
    throw new Refusal(
      `${files} quote ${underlying} as both prices and volatilities. Use one, or name each underlying as SYMBOL=FILE.`,
    );
  }
  const spot = chains.findLast((chain) => chain.spot)?.spot;
  const terms = { underlying, exercise: chains[0].exercise, ...(spot && { spot }) };
  return vols.length > 0
    ? { ...terms, quotedAs: 'vols', quotes: vols }
    : { ...terms, quotedAs: 'prices', quotes: prices };
}

function pickChains(
  readings: readonly Reading[],
  date: IsoDate,
  isGiven: boolean,
  underlying: string,
  warnings: string[],
): Picked[][] {
  const notes = new Map<Reading, string[]>(readings.map((reading) => [reading, []]));
  const picked = readings.flatMap((reading) =>
    pickDay(reading, date, isGiven, notes.get(reading) ?? []).map((day) => ({ ...day, reading })),
  );
  const groups = [...groupBy(picked, ({ symbol }) => symbol ?? underlying)].map(([symbol, parts]) => {
    // Quotes of different days never mix: the files of the valuation date stand, or else the latest.
    const days = distinctDates(parts);
    const day = days.includes(date) ? date : days.at(-1);
    const others = parts.filter((part) => (part.date ?? day) !== day);
    for (const other of others) {
      notes.set(other.reading, [
        `${other.file} holds ${symbol} quotes of ${other.date} and is not used, since another file has ${day}.`,
      ]);
    }
    return parts.filter((part) => !others.includes(part)).map((part) => ({ ...part, symbol }));
  });
  warnings.push(...[...notes.values()].flat());
  return groups;
}

function closesUpTo({ dates, levels }: Closes, date: IsoDate): Closes {
  const count = dates.findLastIndex((day) => day <= date) + 1;
  return { dates: dates.slice(0, count), levels: levels.slice(0, count) };
}

function joinCloses(
  readings: readonly Reading[],
  underlying: string,
  date: IsoDate,
  base: MarketData['closes'],
): MarketData['closes'] {
  const joined = new Map(Object.entries(base));
  for (const { symbol = underlying, closes } of readings.flatMap(seriesOf)) {
    joined.set(symbol, mergeCloses(joined.get(symbol), closes));
  }
  const known = [...joined].map(([symbol, closes]) => [symbol, closesUpTo(closes, date)] as const);
  return Object.fromEntries(known.filter(([, { dates }]) => dates.length > 0));
}

function sourcesOf(readings: readonly Reading[], underlying: string): MarketData['sources'] {
  return [...groupBy(readings, ({ sha256 }) => sha256)].map(([sha256, parts]) => {
    const chains = [...new Set(parts.flatMap(chainsOf).map(({ symbol = underlying }) => symbol))];
    const isOnlyChains = parts.every(({ content }) => content.kind === 'options');
    return { file: parts[0].source, sha256, ...(isOnlyChains && { chains }) };
  });
}

/** Closes that name no underlying pass as the main index's, which its strikes can disprove. */
function checkCloses(
  readings: readonly Reading[],
  main: Chain | undefined,
  date: IsoDate,
  warnings: string[],
): void {
  const strike = main && median(main.quotes.map((quote) => quote.strike));
  for (const reading of readings) {
    for (const { symbol, closes } of seriesOf(reading)) {
      const at = closes.dates.findLastIndex((day) => day <= date);
      if (at < 0) warnings.push(`${reading.file} has no closes up to ${date}, and is not used.`);
      if (at < 0 || symbol || !strike || daysBetween(closes.dates[at], date) > 365) continue;
      if (Math.abs(Math.log(closes.levels[at] / strike)) < Math.log(5)) continue;
      throw new Refusal(
        `${reading.file} names no underlying, and closes near ${closes.levels[at]} cannot be those of ${main.underlying}. Name it, as in VIX=${reading.source}.`,
      );
    }
  }
}

function statedIn(readings: readonly Reading[]): MarketFile {
  const stated: MarketFile = {};
  const hasMarket = (hash: string): boolean =>
    readings.some(({ sha256, content }) => sha256 === hash && content.kind !== 'trades');
  for (const { file, sha256, content } of readings) {
    if (content.kind === 'trades' && !hasMarket(sha256))
      throw new Refusal(
        `${file} holds trades, not market data. Give a chain, closes, rates or a market file.`,
      );
    if (content.kind === 'market') Object.assign(stated, content.market);
  }
  return stated;
}

/**
 * One snapshot out of files already read. The date is the one asked for, then the market file's,
 * the chain's, and the last close's. A market file overrides whatever the other files imply.
 */
export function assembleMarket(
  readings: readonly Reading[],
  { date: asked, base }: AssembleOptions = {},
): MarketData {
  const stated = statedIn(readings);
  const underlying = stated.underlying ?? base?.underlying ?? mainIndex(readings);
  const given = asked ?? stated.date ?? base?.date;
  const date = given ?? impliedDate(readings, underlying);
  const warnings = readings
    .filter(({ content }) => content.kind !== 'trades')
    .flatMap(({ file, warnings: own }) => own.map((warning) => `${file}: ${warning}`));
  const picked = pickChains(readings, date, given !== undefined, underlying, warnings);
  const chains = picked.map((parts) => joinChains(parts[0].symbol ?? underlying, parts));
  const main = [...chains, ...(base?.chains ?? [])].find((chain) => chain.underlying === underlying);
  checkCloses(readings, main, date, warnings);
  if (base && (stated.date ?? date) !== date)
    warnings.push(`A market file of ${stated.date} is used for ${date}.`);
  const timed = picked.flat().filter((day) => day.date === date && day.time);
  const time =
    stated.time ?? timed.find(({ symbol }) => symbol === underlying)?.time ?? base?.time ?? timed[0]?.time;
  const marks = marksFromCurves(readings, date, underlying, warnings);
  const futures = { ...base?.vixFutures, ...marks.vixFutures, ...stated.vixFutures };
  const isReplaced = (symbol: string): boolean => chains.some((chain) => chain.underlying === symbol);
  const replaced = (base?.sources ?? []).filter((source) => source.chains?.every(isReplaced));
  const sources = [
    ...(base?.sources ?? []).filter((source) => !replaced.includes(source)),
    ...sourcesOf(readings, underlying),
  ];
  const earlier = (base?.warnings ?? []).filter(
    (warning) => !replaced.some(({ file }) => warning.startsWith(file)),
  );
  return {
    ...base,
    ...marks,
    ...stated,
    ...(Object.keys(futures).length > 0 && { vixFutures: futures }),
    ...(time && { time }),
    date,
    underlying,
    chains: [...(base?.chains ?? []).filter((old) => !isReplaced(old.underlying)), ...chains],
    closes: joinCloses(readings, underlying, date, base?.closes ?? {}),
    sources: [...new Map(sources.map((source) => [source.sha256, source])).values()],
    synthetic: !!base?.synthetic || !!stated.synthetic || readings.some(({ synthetic }) => synthetic),
    warnings: [...new Set([...earlier, ...warnings])],
  };
}

/** Reads the files and assembles them. Each file's own options stand over those given for all. */
export async function readMarket(
  files: readonly InputFile[],
  options: ReadOptions = {},
): Promise<MarketData> {
  return assembleMarket(await readFiles(files, options), { date: options.date });
}
