import type { Trade } from '../products/trade.ts';
import type { IsoDate } from '../time/date.ts';
import { withCommas } from './limits.ts';
import type { Content, DatedChain, Reading, SkippedRows } from './reading.ts';

/** What one file or sheet holds, as `voldesk import` reports it. */
export interface FileSummary {
  readonly file: string;
  readonly sheet?: string;
  readonly kind: Exclude<Content['kind'], 'variance-swaps'>;
  readonly layout: string;
  /** The contents in a few words. */
  readonly holds: string;
  readonly underlying?: string;
  /** The day that would be used: the one asked for if the file has it, or else its last. */
  readonly date?: IsoDate;
  readonly time?: string;
  /** Every day of a chain that has several. */
  readonly days?: readonly IsoDate[];
  readonly hasIntraday?: boolean;
  readonly rows: number;
  readonly skipped: number;
  readonly skippedRows: readonly SkippedRows[];
  /** From field to the heading of its column. */
  readonly columns?: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
  readonly trades?: readonly Trade[];
  readonly refusedTrades?: readonly { readonly id: string; readonly error: string }[];
  readonly parties?: readonly string[];
}

type Gist = Pick<
  FileSummary,
  'holds' | 'underlying' | 'date' | 'time' | 'days' | 'trades' | 'refusedTrades' | 'parties'
> & {
  readonly notes?: readonly string[];
};

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${withCommas(count)} ${count === 1 ? one : many}`;
const distinct = <Value>(values: readonly (Value | undefined)[]): Value[] =>
  [...new Set(values)].filter((value) => value !== undefined);

function underlyingOf(items: readonly { symbol?: string }[]): Pick<Gist, 'underlying' | 'notes'> {
  const [underlying, ...others] = distinct(items.map(({ symbol }) => symbol));
  if (underlying)
    return {
      underlying,
      notes: others.length > 0 ? [`It also holds ${others.slice(0, 10).join(', ')}.`] : [],
    };
  return {
    underlying: 'SPX',
    notes: [
      'Nothing names the underlying, so it is the main index: SPX, unless another file says otherwise.',
    ],
  };
}

function chainGist(chains: readonly DatedChain[], asked: IsoDate | undefined): Gist {
  const { underlying, notes = [] } = underlyingOf(chains);
  const own = chains.filter(({ symbol = underlying }) => symbol === underlying);
  const { chain, date, time, note } = own.find((day) => day.date === asked) ?? own[own.length - 1];
  const expiries = new Set(chain.quotes.map(({ expiry, settlement }) => expiry + settlement)).size;
  const days = distinct(own.map((day) => day.date));
  const count = chain.quotes.length;
  const quotes =
    chain.quotedAs === 'vols'
      ? counted(count, 'implied volatility', 'implied volatilities')
      : counted(count, 'option');
  const terms = [
    `${quotes} over ${counted(expiries, 'expiry', 'expiries')}`,
    chain.spot && `spot ${chain.spot.toFixed(2)}`,
    chain.exercise === 'american' && 'American exercise',
    days.length > 1 && `one of ${days.length} days from ${days[0]} to ${days.at(-1)}`,
  ];
  const isStray = asked !== undefined && date !== undefined && date !== asked;
  const dating = isStray
    ? `It has no quotes of ${asked}.`
    : (date ?? asked)
      ? note
      : 'The quotes have no date. Give one, or load them with a dated file.';
  return {
    holds: terms.filter(Boolean).join(', '),
    underlying,
    date: date ?? asked,
    time,
    days: days.length > 1 ? days : undefined,
    notes: [...notes, ...(dating ? [dating] : [])],
  };
}

const CURVE_POINTS = { rates: 'rate', futures: 'VIX future', 'variance-swaps': 'variance swap quote' };

function gistOf(content: Content, asked: IsoDate | undefined): Gist {
  switch (content.kind) {
    case 'options':
      return chainGist(content.chains, asked);
    case 'closes': {
      const { dates, levels } = content.series[0].closes;
      const holds = `${counted(dates.length, 'close')} from ${dates[0]} to ${dates.at(-1)}, the last ${levels.at(-1)?.toFixed(2)}`;
      return { holds, date: dates.at(-1), ...underlyingOf(content.series) };
    }
    case 'market': {
      const { market } = content;
      return {
        holds: Object.keys(market).join(', ') || 'nothing',
        underlying: market.underlying,
        date: market.date,
        time: market.time,
      };
    }
    case 'trades': {
      const trades = content.entries.flatMap((entry) => ('trade' in entry ? [entry.trade] : []));
      const refusedTrades = content.entries.flatMap((entry) =>
        'error' in entry ? [{ id: entry.id, error: entry.error }] : [],
      );
      const holds =
        counted(trades.length, 'trade') +
        (refusedTrades.length > 0 ? `, and ${refusedTrades.length} that cannot be used` : '');
      const underlyings = distinct(trades.map(({ underlying }) => underlying));
      const notes = trades.flatMap(({ id, warnings = [] }) => warnings.map((warning) => `${id}: ${warning}`));
      return {
        holds,
        underlying: underlyings.length === 1 ? underlyings[0] : undefined,
        trades,
        refusedTrades,
        parties: content.parties,
        notes,
      };
    }
    default: {
      const { curves } = content;
      const {
        points,
        symbol,
        date = asked,
      } = curves.find((curve) => curve.date === asked) ?? curves[curves.length - 1];
      const days = distinct(curves.map((curve) => curve.date));
      const span =
        days.length > 1 ? `, one of ${withCommas(days.length)} days from ${days[0]} to ${days.at(-1)}` : '';
      return {
        holds: counted(points.length, CURVE_POINTS[content.kind]) + span,
        underlying: content.kind === 'futures' ? 'VIX' : symbol,
        date,
      };
    }
  }
}

export function summarise(
  { source, sheet, layout, content, rows, skipped, table, hasIntraday, warnings }: Reading,
  date?: IsoDate,
): FileSummary {
  const { notes = [], ...gist } = gistOf(content, date);
  const headingOf = (column: number): string => table?.headings[column - 1] || `column ${column}`;
  return {
    file: source,
    sheet,
    kind: content.kind === 'variance-swaps' ? 'market' : content.kind,
    layout,
    ...gist,
    hasIntraday,
    rows,
    skipped: skipped.reduce((sum, { count }) => sum + count, 0),
    skippedRows: skipped,
    columns:
      table &&
      Object.fromEntries(
        Object.entries(table.columns)
          .sort((a, b) => a[1] - b[1])
          .map(([field, column]) => [field, headingOf(column)]),
      ),
    warnings: [...warnings, ...notes],
  };
}

/** `12 rows (3, 4, 9, …): the reason`. */
export const describeSkipped = ({ count, rows, reason }: SkippedRows): string =>
  `${count === 1 ? `row ${rows[0]}` : `${withCommas(count)} rows (${rows.join(', ')}${count > rows.length ? ', …' : ''})`}: ${reason}`;
