import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { Refusal } from '../refusal.ts';

import { canonicalSymbol } from './market/symbols.ts';
import type { ReadOptions } from './options.ts';
import type { InputFile, Reading, Understood } from './reading.ts';
import { openSource } from './source.ts';
import { checkCells, type Grid } from './table/grid.ts';
import { HEADER_WITHIN } from './table/headings.ts';
import { recognise } from './table/recognise.ts';
import { plainName, quoted } from './text.ts';
import { readTable } from './table/read.ts';
import type { TradeEntry } from './trades/entry.ts';

/** A file's own options stand over those given for all. */
function optionsFor(file: InputFile, shared: ReadOptions): ReadOptions {
  const own = Object.entries(file.options ?? {}).filter(([, value]) => value !== undefined);
  const options: ReadOptions = { ...shared, ...Object.fromEntries(own) };
  return options.symbol ? { ...options, symbol: canonicalSymbol(options.symbol) } : options;
}

/** One document or sheet of a file, still to be read. */
export interface Part {
  readonly file: string;
  readonly grid?: Grid;
  readonly options: ReadOptions;
  readonly read: (options: ReadOptions) => Reading;
}

/** Sheets of notes or of working are passed over, with a warning, where others hold a known table. */
function knownSheets(
  file: string,
  grids: readonly Grid[],
  options: ReadOptions,
): { known: readonly Grid[]; warnings: string[] } {
  const known =
    grids.length > 1 ? grids.filter((grid) => !recognise(file, grid, { kind: options.kind }).shortfall) : [];
  if (known.length === 0 || known.length === grids.length) return { known: grids, warnings: [] };
  const names = grids.filter((grid) => !known.includes(grid)).map(({ sheet = '' }) => quoted(sheet));
  return {
    known,
    warnings: [
      `No table is recognised on ${names.length > 1 ? 'the sheets' : 'the sheet'} ${names.join(', ')}. To read one, name it with --sheet.`,
    ],
  };
}

export async function openFile(input: InputFile, shared: ReadOptions = {}): Promise<Part[]> {
  const options = optionsFor(input, shared);
  const source = await openSource(input, options);
  const origin = { source: input.name, sha256: input.sha256 ?? bytesToHex(sha256(input.bytes)) };
  const finish = (file: string, found: Understood, notes: readonly string[], sheet?: string): Reading => ({
    ...found,
    ...origin,
    file,
    sheet,
    warnings: [...source.warnings, ...notes, ...found.warnings],
  });
  if ('document' in source)
    return [{ file: input.name, options, read: () => finish(input.name, source.document, []) }];
  for (const grid of source.grids) checkCells(input.name, grid);
  const { known, warnings } = knownSheets(input.name, source.grids, options);
  return known.map((grid, at) => {
    const isOneOfMany = grid.sheet !== undefined && (source.grids.length > 1 || options.sheet !== undefined);
    const file = isOneOfMany ? `${input.name} [${grid.sheet}]` : input.name;
    return {
      file,
      grid,
      options,
      read: (own) => finish(file, readTable(file, grid, own), at === 0 ? warnings : [], grid.sheet),
    };
  });
}

const isHeadingIn = (grid: Grid | undefined, heading: string): boolean =>
  !!grid?.rows
    .slice(0, HEADER_WITHIN)
    .some((row) => row.some((cell) => plainName(String(cell)) === plainName(heading)));

/** What the files hold, each recognised by its content. A column named for all counts where a table has it. */
export async function readFiles(files: readonly InputFile[], options: ReadOptions = {}): Promise<Reading[]> {
  const parts: Part[] = [];
  for (const file of files) parts.push(...(await openFile(file, options)));
  const isElsewhere = (heading: unknown, part: Part): boolean =>
    typeof heading === 'string' &&
    !isHeadingIn(part.grid, heading) &&
    parts.some(({ grid }) => isHeadingIn(grid, heading));
  return parts.map((part) => {
    const columns = Object.entries(part.options.columns ?? {}).filter(
      ([, heading]) => !isElsewhere(heading, part),
    );
    return part.read({ ...part.options, columns: Object.fromEntries(columns) });
  });
}

export interface TradeList {
  readonly entries: readonly TradeEntry[];
  /** About the file as a whole. Those about one trade are on the trade. */
  readonly warnings: readonly string[];
}

/** The trades of a JSON, CSV, workbook or FpML file, in its order. */
export async function readTrades(file: InputFile, options: ReadOptions = {}): Promise<TradeList> {
  const lists = (await readFiles([file], options)).flatMap(({ content, warnings }) =>
    content.kind === 'trades' ? [{ entries: content.entries, warnings }] : [],
  );
  if (lists.length === 0) {
    throw new Refusal(
      `${file.name} holds market data, not trades. Give it with --market, after the file of trades.`,
    );
  }
  const entries = lists.flatMap((list) => list.entries);
  return {
    entries,
    warnings: lists.flatMap(({ warnings }) => warnings.map((warning) => `${file.name}: ${warning}`)),
  };
}
