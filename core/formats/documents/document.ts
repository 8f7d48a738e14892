import type { Market } from '../../market/market.ts';
import type { Chart, Details } from '../../pricing/details.ts';
import type { Trade } from '../../products/trade.ts';
import { shortDate } from '../../figures.ts';
import { dateParts, type IsoDate } from '../../time/date.ts';

export type Fact = readonly [label: string, value: string];

export interface Column {
  readonly heading: string;
  /** A share of the page's width. */
  readonly share: number;
  readonly numeric?: boolean;
}

export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly string[])[];
}

/** Every string is plain text, except a formula, in which `_{…}` and `^{…}` set indices and powers. */
export type Block =
  | { readonly kind: 'text'; readonly text: string; readonly quiet?: boolean }
  | { readonly kind: 'list'; readonly items: readonly string[] }
  | { readonly kind: 'formula'; readonly lines: readonly string[]; readonly key: string }
  | { readonly kind: 'facts'; readonly facts: readonly Fact[]; readonly columns: 1 | 2 }
  | { readonly kind: 'table'; readonly table: Table }
  | { readonly kind: 'plotted'; readonly table: Table; readonly chart: Chart };

export interface Section {
  readonly title: string;
  readonly blocks: readonly Block[];
}

/** What a document says, apart from how it is set on a page. */
export interface Document {
  readonly firm: string;
  readonly kind: string;
  readonly title: string;
  readonly reference: string;
  readonly date: IsoDate;
  /** A caution under the title. */
  readonly banner?: string;
  readonly sections: readonly Section[];
  readonly footer: string;
}

/** What both documents are written from. */
export interface Subject {
  readonly trade: Trade;
  /** The market of the trade's own underlying. */
  readonly market: Market;
  readonly details: Details;
  readonly firm: string;
}

/** 21 Mar 2025 */
export const longDate = (date: IsoDate): string => `${shortDate(date).slice(0, -2)}${dateParts(date)[0]}`;

/** Leaves out the facts that have no value. */
export const factsOf = (facts: readonly (readonly [string, string | false | undefined])[]): Fact[] =>
  facts.flatMap(([label, value]) => (value ? [[label, value] as const] : []));
