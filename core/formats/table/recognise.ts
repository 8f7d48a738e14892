import { Refusal } from '../../refusal.ts';
import { chainColumns, chainShortfall } from '../market/chain-columns.ts';
import { closesColumns, seriesColumns } from '../market/closes.ts';
import { tenorColumns } from '../market/rates.ts';
import { baseName } from '../market/symbols.ts';
import type { ReadOptions, TableKind } from '../options.ts';
import { plainName, quoted } from '../text.ts';
import { tradeColumns } from '../trades/table.ts';
import { type Field, FIELDS } from './fields.ts';
import type { Grid } from './grid.ts';
import {
  type Columns,
  filled,
  type Header,
  matchColumns,
  missingHeader,
  possibleHeaders,
} from './headings.ts';

/** What a table is taken for. A shortfall names the column without which it cannot be read. */
export interface Recognition {
  readonly header: Header;
  readonly kind: TableKind;
  readonly columns: Columns;
  readonly shortfall?: string;
}

const hasAny = (columns: Columns, fields: string): boolean =>
  fields.split(' ').some((field) => columns[field] !== undefined);

function lacking(columns: Columns, needs: Record<string, string>): string | undefined {
  return Object.keys(needs).find((what) => !hasAny(columns, needs[what]));
}

const SHORTFALLS: Record<
  TableKind,
  (columns: Columns, header: Header, options: ReadOptions) => string | undefined
> = {
  trades: (columns) =>
    lacking(columns, {
      product: 'product vegaNotional varianceNotional',
      maturity: 'maturity horizon',
      'strike or notional': 'strike varianceStrike vegaNotional varianceNotional notional quantity',
    }),
  options: chainShortfall,
  'variance-swaps': (columns) => lacking(columns, { maturity: 'maturity', 'swap strike': 'strike bid' }),
  futures: (columns) => lacking(columns, { expiry: 'expiry contract', price: 'settle price bid' }),
  rates: (columns, header) =>
    tenorColumns(header).length > 0
      ? undefined
      : lacking(columns, { rate: 'rate discount', maturity: 'maturity years days date' }),
  closes: (columns, header) =>
    lacking(columns, { date: 'date' }) ?? (seriesColumns(header, columns).length > 0 ? undefined : 'close'),
};

/** Several kinds share headings such as Expiry and Price. These are the marks that tell them apart. */
function plausibleKinds(file: string, header: Header): TableKind[] {
  const names = header.names.flat();
  const named = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  const mentions = (pattern: RegExp): boolean =>
    pattern.test([baseName(file), ...header.title.flat(), ...names].join(' '));
  const isQuoted = named(/bid|^(ask|offer)/) || (named(/^(iv|implied|openint|last)/) && !named(/^product/));
  const isChainLike = named(/strike|^(call|put)s?(bid|ask)?$|^optiontype$|^texp$/);
  const isSwapLike =
    mentions(/var(iance)?[ _-]?(swap|strike)|fairstrike|kvar/i) || (named(/^tenor$/) && !named(/rate/));
  const marks: [TableKind, boolean][] = [
    ['trades', !isQuoted || named(/notional/)],
    ['options', true],
    ['variance-swaps', isSwapLike && !named(/^(call|put)/)],
    [
      'futures',
      !isChainLike && (named(/^exp|^maturity|^futures?$|^contract|^settle/) || mentions(/futures/i)),
    ],
    ['rates', !isChainLike && !named(/^close$/)],
    ['closes', !isChainLike && !named(/^exp|^maturity/)],
  ];
  return marks.filter(([, isPlausible]) => isPlausible).map(([kind]) => kind);
}

function columnOf(file: string, header: Header, given: string | number): number {
  const at =
    typeof given === 'number' ? given - 1 : header.names.findIndex((names) => names[0] === plainName(given));
  if (at >= 0 && at < header.headings.length) return at;
  throw new Refusal(
    `${file} has no column ${quoted(given)}. Give a heading, or a number counted from 1.`,
    'columns',
  );
}

function recogniseAs(file: string, header: Header, kind: TableKind, options: ReadOptions): Recognition {
  const given = options.columns ?? {};
  const fields: Record<string, Field> = FIELDS[kind];
  const special = { options: chainColumns, closes: closesColumns, trades: tradeColumns }[kind as string];
  const columns: Columns = special ? special(header) : matchColumns(header, fields);
  for (const [field, column] of Object.entries(given)) {
    if (!Object.hasOwn(fields, field)) continue;
    const at = column === null ? undefined : columnOf(file, header, column);
    for (const other in columns) if (columns[other] === at && !(other in given)) delete columns[other];
    if (at === undefined) delete columns[field];
    else columns[field] = at;
  }
  return { header, kind, columns, shortfall: SHORTFALLS[kind](columns, header, options) };
}

const score = ({ columns, shortfall }: Recognition): number =>
  new Set(Object.values(columns)).size + (shortfall ? 0 : 2);

function bestKind(file: string, header: Header, options: ReadOptions): Recognition {
  const kinds = options.kind ? [options.kind] : plausibleKinds(file, header);
  const takesGiven = (kind: TableKind): boolean =>
    Object.keys(options.columns ?? {}).every((name) => name in FIELDS[kind]);
  const tried = (kinds.some(takesGiven) ? kinds.filter(takesGiven) : kinds).map((kind) =>
    recogniseAs(file, header, kind, options),
  );
  return (
    tried.find(({ shortfall }) => !shortfall) ??
    tried.reduce((best, next) => (score(next) > score(best) ? next : best))
  );
}

/** The header is the row whose headings mean the most; among rows that mean nothing, the widest. */
function findHeader(file: string, grid: Grid, kind: TableKind | undefined): Header {
  const bare = missingHeader(grid.rows);
  let [best, bestScore] = [bare, 0];
  for (const header of possibleHeaders(grid.rows)) {
    const width = filled(header.headings).length;
    const isAsWideAsRows = 2 * width >= filled(header.sample.at(-1) ?? []).length && width > 1;
    const isBelowData = header.start > bare.start + 1 && header.sample.length === 0;
    const found = bestKind(file, header, { kind });
    // Some columns are found by their cells under any row, so known headings break the tie.
    const known = Object.keys(matchColumns<string>(header, FIELDS[found.kind])).length;
    const points = score(found) + known / 100 + (isAsWideAsRows ? width / 1000 : -2);
    if (points > bestScore && !(isBelowData && points < 3)) [best, bestScore] = [header, points];
  }
  return best;
}

export function recognise(file: string, grid: Grid, options: ReadOptions): Recognition {
  const found = bestKind(file, findHeader(file, grid, options.kind), options);
  const stray = Object.keys(options.columns ?? {}).find(
    (name) => !Object.values(FIELDS).some((fields) => name in fields),
  );
  if (stray === undefined) return found;
  const names = Object.keys(FIELDS[found.kind]).join(', ');
  throw new Refusal(
    `${file}: there is no field ${quoted(stray)}. The fields of this table are ${names}.`,
    'columns',
  );
}

const KIND_NAMES: Record<TableKind, string> = {
  options: 'an option chain',
  closes: 'closes',
  rates: 'a rate curve',
  futures: 'VIX futures',
  'variance-swaps': 'variance swap quotes',
  trades: 'a list of trades',
};

export function shortfallRefusal(file: string, { header, kind, columns, shortfall }: Recognition): Refusal {
  const headings = filled(header.headings).slice(0, 12).map(quoted).join(', ');
  const remedy =
    kind === 'options' && shortfall === 'expiry'
      ? 'Add one, or give the one expiry with --expiry YYYY-MM-DD.'
      : 'Name the columns in a header row, or choose them with --column FIELD=HEADING.';
  if (Object.keys(columns).length > 0) {
    return new Refusal(
      `${file} looks like ${KIND_NAMES[kind]}, but has no ${shortfall} column among ${headings}. ${remedy}`,
    );
  }
  const found = header.start > 0 && headings ? ` Its headings are ${headings}.` : '';
  return new Refusal(
    `${file} has no table of options, closes, rates, futures or trades that can be recognised.${found} ${remedy}`,
  );
}
