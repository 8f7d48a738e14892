import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { Refusal } from '../refusal.ts';
import { LIMITS, withCommas } from './limits.ts';
import { canonicalSymbol } from './market/symbols.ts';
import type { ReadOptions } from './options.ts';
import type { InputFile, Reading } from './reading.ts';
import { openSource } from './source.ts';
import { readTable } from './table/read.ts';
import type { TradeEntry } from './trades/entry.ts';

/** A file's own options stand over those given for all. */
function optionsFor(file: InputFile, shared: ReadOptions): ReadOptions {
  const own = Object.entries(file.options ?? {}).filter(([, value]) => value !== undefined);
  const options: ReadOptions = { ...shared, ...Object.fromEntries(own) };
  return options.symbol ? { ...options, symbol: canonicalSymbol(options.symbol) } : options;
}

/** What a file holds, recognised by its content: one reading, or one for each sheet of a workbook. */
export async function readFile(file: InputFile, shared: ReadOptions = {}): Promise<Reading[]> {
  const options = optionsFor(file, shared);
  const source = await openSource(file, options);
  const parts =
    'document' in source
      ? [source.document]
      : source.grids.map((grid) => readTable(file.name, grid, options));
  const hash = file.sha256 ?? bytesToHex(sha256(file.bytes));
  return parts.map((part) => ({
    ...part,
    file: file.name,
    sha256: hash,
    warnings: [...source.warnings, ...part.warnings],
  }));
}

export async function readFiles(files: readonly InputFile[], options: ReadOptions = {}): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const file of files) readings.push(...(await readFile(file, options)));
  return readings;
}

export interface TradeList {
  readonly entries: readonly TradeEntry[];
  /** About the file as a whole. Those about one trade are on the trade. */
  readonly warnings: readonly string[];
}

/** The trades of a JSON, CSV, workbook or FpML file, in its order. */
export async function readTrades(file: InputFile, options: ReadOptions = {}): Promise<TradeList> {
  const lists = (await readFile(file, options)).flatMap(({ content, warnings }) =>
    content.kind === 'trades' ? [{ entries: content.entries, warnings }] : [],
  );
  if (lists.length === 0) {
    throw new Refusal(
      `${file.name} holds market data, not trades. Give it with --market, after the file of trades.`,
    );
  }
  const entries = lists.flatMap((list) => list.entries);
  if (entries.length > LIMITS.trades) {
    throw new Refusal(
      `${file.name} has more than ${withCommas(LIMITS.trades)} trades. Split it into smaller files.`,
    );
  }
  return {
    entries,
    warnings: lists.flatMap(({ warnings }) => warnings.map((warning) => `${file.name}: ${warning}`)),
  };
}
