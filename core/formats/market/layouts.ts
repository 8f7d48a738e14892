import type { ReadOptions, TableKind } from '../options.ts';
import { inNewYork, parseStamp } from '../table/dates.ts';
import type { Header } from '../table/headings.ts';
import type { ChainDefaults } from './chain.ts';
import { closingTime } from './dating.ts';

/** What sets a vendor's table apart. Everything else is the common reader's work. */
export interface Layout {
  readonly name: string;
  readonly kind: TableKind;
  /** Plain headings that together only this layout has. */
  readonly marks: string;
  /** The columns of a second set of quotes, taken before the close. */
  readonly intraday?: ReadOptions['columns'];
  readonly defaults?: (header: Header, options: ReadOptions) => ChainDefaults;
}

/** Cboe's JSON is stamped in UTC and does not say so. */
function stampedInUtc(header: Header): ChainDefaults {
  const column = header.headings.indexOf('timestamp');
  const stamp = parseStamp(header.sample[0]?.[column] ?? '', 'month-first');
  return stamp ? { stamped: inNewYork({ ...stamp, offset: stamp.offset ?? 0 }) } : {};
}

const LAYOUTS: Layout[] = [
  { name: 'Cboe quote table', kind: 'options', marks: 'calls puts lastsale net' },
  {
    name: 'Cboe delayed quotes',
    kind: 'options',
    marks: 'option timestamp bidsize theo',
    defaults: stampedInUtc,
  },
  {
    name: 'Cboe DataShop',
    kind: 'options',
    marks: 'bid1545 ask1545 bideod underlyingbid1545',
    intraday: { bid: 'bid_1545', ask: 'ask_1545', spot: 'underlying_bid_1545' },
    defaults: (_, { quotes }) => ({
      timeOf: (date) =>
        quotes === 'intraday'
          ? closingTime(date).replace('16:15', '15:45').replace('13:15', '12:45')
          : closingTime(date),
    }),
  },
  {
    name: 'OptionMetrics',
    kind: 'options',
    marks: 'exdate cpflag strikeprice bestbid',
    defaults: () => ({ strikesPerPoint: 1000 }),
  },
  { name: 'OptionsDX', kind: 'options', marks: 'quotedate expiredate cbid pask' },
  { name: 'yfinance chain', kind: 'options', marks: 'contractsymbol lasttradedate' },
  { name: 'Yahoo chain', kind: 'options', marks: 'contractname lasttradedate' },
  { name: 'Investing.com closes', kind: 'closes', marks: 'date price open vol change' },
  { name: 'FRED series', kind: 'closes', marks: 'observationdate' },
  { name: 'Yahoo closes', kind: 'closes', marks: 'date adjclose' },
  { name: 'US Treasury par yields', kind: 'rates', marks: 'date 3mo 10yr' },
  { name: 'Cboe VX futures', kind: 'futures', marks: 'tradedate futures settle' },
];

const GENERAL: Record<TableKind, string> = {
  options: 'option chain',
  closes: 'daily closes',
  rates: 'rate curve',
  futures: 'VIX futures',
  'variance-swaps': 'variance swap quotes',
  trades: 'trade list',
};

export function layoutOf(header: Header, kind: TableKind): Layout {
  const names = new Set(header.names.flat());
  const known = LAYOUTS.find(
    (layout) => layout.kind === kind && layout.marks.split(' ').every((mark) => names.has(mark)),
  );
  return known ?? { name: GENERAL[kind], kind, marks: '' };
}
