import type { Chain, Closes, MarketData } from '../market/data.ts';
import type { IsoDate } from '../time/date.ts';
import type { ReadOptions, TableKind } from './options.ts';
import type { TradeEntry } from './trades/entry.ts';

export interface InputFile {
  /** The name or path that messages show. Without a symbol elsewhere, its last part gives the underlying. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** In hexadecimal, from a caller with a faster way to find it than this library's own. */
  readonly sha256?: string;
  /** Options for this file alone, over those given for all. */
  readonly options?: ReadOptions;
}

/** One underlying on one day. The symbol and date are absent where nothing says them. */
export interface DatedChain {
  readonly symbol?: string;
  readonly date?: IsoDate;
  readonly time?: string;
  /** The date as stamped, where the market was shut then. A user who asks for it gets this chain. */
  readonly stamped?: IsoDate;
  /** How the date was found, for when it becomes the valuation date. */
  readonly note?: string;
  readonly chain: Unnamed<Chain>;
}
type Unnamed<T> = T extends unknown ? Omit<T, 'underlying'> : never;

export interface Series {
  readonly symbol?: string;
  readonly closes: Closes;
}

/** A maturity as a date, or as a length of time from the day of the quote. */
export type Pillar = IsoDate | { readonly months: number; readonly days: number };

/** Rates, futures or variance swap strikes by maturity, on one day. */
export interface Curve {
  readonly symbol?: string;
  readonly date?: IsoDate;
  readonly points: { readonly at: Pillar; readonly value: number }[];
}

export type MarketFile = Partial<Omit<MarketData, 'chains' | 'closes' | 'sources' | 'warnings'>>;

export type Content =
  | { readonly kind: 'options'; readonly chains: readonly DatedChain[] }
  | { readonly kind: 'closes'; readonly series: readonly Series[] }
  | { readonly kind: 'rates'; readonly curves: readonly Curve[]; readonly par: boolean }
  | { readonly kind: 'futures' | 'variance-swaps'; readonly curves: readonly Curve[] }
  | { readonly kind: 'market'; readonly market: MarketFile }
  | {
      readonly kind: 'trades';
      readonly entries: readonly TradeEntry[];
      readonly parties?: readonly string[];
    };

export interface SkippedRows {
  readonly reason: string;
  readonly count: number;
  /** The first few, counted from 1 as a spreadsheet does. */
  readonly rows: number[];
}

/** How a table was understood, for the user to check and correct. */
export interface TableView {
  readonly kind?: TableKind;
  readonly headings: readonly string[];
  /** False for cells that came without a header. */
  readonly isHeaded: boolean;
  /** From field to column number, counted from 1. */
  readonly columns: Readonly<Record<string, number>>;
  readonly sample: readonly (readonly string[])[];
}

export interface Understood {
  readonly layout: string;
  readonly content: Content;
  readonly rows: number;
  readonly skipped: readonly SkippedRows[];
  readonly warnings: readonly string[];
  readonly table?: TableView;
  /** There are also quotes from before the close. */
  readonly hasIntraday?: boolean;
  /** The file says that its data is made up. */
  readonly synthetic: boolean;
}

/** All that one file, or one sheet of a workbook, holds. */
export interface Reading extends Understood {
  /** The name of the file. */
  readonly source: string;
  readonly sheet?: string;
  /** What messages call it: the file, and its sheet where there are several. */
  readonly file: string;
  readonly sha256: string;
}
