import { isStruckInVolatility, LEAST_POINTS, volatilitySlips } from '../../products/slips.ts';
import { fieldsOf, PRODUCTS } from '../../products/trade.ts';
import { checkCount } from '../limits.ts';
import { Ambiguity } from '../options.ts';
import type { Content } from '../reading.ts';
import { FIELDS } from '../table/fields.ts';
import { type Columns, type Header, matchColumns, mostly, type Row } from '../table/headings.ts';
import { BadRow, type Table } from '../table/table.ts';
import { quoted } from '../text.ts';
import { readTerm, type TradeField } from './cells.ts';
import { toEntry, type TradeEntry } from './entry.ts';
import { parseProduct } from './words.ts';

type TradesTable = Table<'trades'>;
type Terms = Record<string, unknown>;

/** Type, Trade and Instrument head the product as often as anything else, so the cells decide. */
export function tradeColumns(header: Header): Columns<TradeField> {
  const columns = matchColumns(header, FIELDS.trades);
  const namesProducts = (at: number | undefined): boolean =>
    mostly(
      header,
      at,
      (cell) => !/^(call|put)$/i.test(String(cell)) && parseProduct(String(cell)) !== undefined,
    );
  const found = [columns.product, columns.type, ...header.headings.keys()].find(namesProducts);
  if (found === undefined) return columns;
  for (const field of Object.keys(columns) as TradeField[])
    if (columns[field] === found) delete columns[field];
  const others = { ...header, names: header.names.map((names, at) => (at === found ? [] : names)) };
  return { ...matchColumns(others, FIELDS.trades), product: found };
}

/** Columns that describe a trade without being terms of it. They go into its note. */
const DESCRIPTIVE =
  /^(trader|sales(person)?|desk|strategy|status|account|broker|client|entity|description|comments?|remarks?)$/;
const NOT_LIVE = /^(cancel|void|reject|delet|terminat|unwound|novat|closed|dead|inactive)/i;
const SIZES = ['vegaNotional', 'varianceNotional', 'notional', 'quantity'];

/** Terms as people write them that a JSON trade says in another way. */
function restate(terms: Terms, known: readonly string[], warnings: string[], faults: string[]): void {
  const { varianceStrike, strike, notional } = terms;
  if (typeof varianceStrike === 'number' && isStruckInVolatility(terms.product)) {
    terms.strike ??= Math.sqrt(Math.max(varianceStrike, 0));
    if (
      varianceStrike < 0 ||
      (typeof strike === 'number' && Math.abs(strike ** 2 - varianceStrike) > 1e-3 * varianceStrike)
    ) {
      faults.push('The variance strike is not the square of the strike. Give only one of the two.');
    }
    delete terms.varianceStrike;
  }
  if (
    notional !== undefined &&
    known.includes('vegaNotional') &&
    (terms.vegaNotional ?? terms.varianceNotional) === undefined
  ) {
    terms.vegaNotional = notional;
    delete terms.notional;
    if (!String(terms.product).startsWith('volatility'))
      warnings.push('The notional is taken as vega notional, not variance notional.');
  }
  for (const size of SIZES.filter((field) => Number(terms[field]) < 0)) {
    if (terms.side === 'long')
      faults.push('The side is long but the size is negative. Correct one of the two.');
    terms[size] = -Number(terms[size]);
    terms.side = 'short';
  }
  // A swap that names no start is struck on its trade date.
  if (known.includes('observation') && terms.product !== 'forward-variance-option')
    terms.start ??= terms.tradeDate;
}

function readTrade(table: TradesTable, row: Row, rowNumber: number): TradeEntry {
  const { columns, header } = table;
  const written = (column: number | undefined): string => String(row[column ?? -1] ?? '');
  const [warnings, faults]: string[][] = [[], []];
  const named = table.has('product')
    ? parseProduct(written(columns.product))
    : { product: PRODUCTS[0], isCapped: false };
  if (!table.has('product'))
    warnings.push('The file names no product, so the trade is taken as a variance swap.');
  const terms: Terms = {
    id: written(columns.id),
    product: named?.product ?? (written(columns.product) || undefined),
  };
  const where = `row ${rowNumber}`;
  if (!named) return toEntry(terms, where);
  for (const field of Object.keys(FIELDS.trades) as TradeField[]) {
    // "None" is a calendar, where in other columns it means no value.
    const text =
      field === 'calendar' && /^none$/i.test(written(columns[field]))
        ? 'none'
        : table.text(row, columns[field]);
    if (text === '' || field === 'product') continue;
    try {
      terms[field] = readTerm({ table, row, field, text, terms });
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      faults.push(`${error.message}: ${quoted(text)}. Correct the cell.`);
    }
  }
  if (named.type && (terms.type ??= named.type) !== named.type)
    faults.push('The product and the type disagree on call or put. Correct one.');
  if (named.isCapped && terms.cap === undefined)
    faults.push('The product is capped but there is no cap. Give it as a multiple of the strike.');
  const known = fieldsOf(named.product);
  restate(terms, known, warnings, faults);
  const notes = typeof terms.note === 'string' ? [terms.note] : [];
  for (const [column, heading] of header.headings.entries()) {
    const field = (Object.keys(columns) as TradeField[]).find((name) => columns[name] === column);
    const text = table.text(row, column);
    if (
      text === '' ||
      (field && (known.includes(field) || terms[field] === undefined)) ||
      (column === 0 && heading === '')
    )
      continue;
    if (field) delete terms[field];
    if (header.names[column].includes('status') && NOT_LIVE.test(text))
      warnings.push(
        `The status is ${quoted(text)}, but the trade is valued as live. Remove it if it is not.`,
      );
    if (header.names[column].some((name) => DESCRIPTIVE.test(name))) notes.push(`${heading}: ${text}`);
    else if (header.names[column][0] === 'warnings') warnings.push(text);
    else
      warnings.push(
        `${quoted(table.heading(column))} (${quoted(text)}) is not a term of this product, and the price leaves it out.`,
      );
  }
  if (isStruckInVolatility(terms.product) && Number(terms.strike) > 0)
    warnings.push(...volatilitySlips('strike', Number(terms.strike)));
  return toEntry({ ...terms, note: notes.join('; ') || undefined, warnings }, where, faults);
}

/** A list whose every strike is below one point is most likely written in decimals. */
function checkUnit(table: TradesTable, entries: readonly TradeEntry[]): void {
  const strikes = entries.flatMap((entry) =>
    'trade' in entry && isStruckInVolatility(entry.trade.product) && 'strike' in entry.trade
      ? entry.trade.strike || []
      : [],
  );
  if (table.options.unit || strikes.length === 0 || strikes.some((strike) => strike >= LEAST_POINTS)) return;
  throw new Ambiguity(table.file, {
    option: 'unit',
    text: `a strike of ${strikes[0]} could be in volatility points or a decimal.`,
    choices: [
      { value: 'decimal', label: 'Decimals (0.2 is 20%)' },
      { value: 'percent', label: 'Points (20 is 20%)' },
    ],
  });
}

/** A faulty row stays in the list as a refused trade: a book that is short of a trade would still add up. */
export function readTradeTable(table: TradesTable): Content {
  const { columns } = table;
  checkCount(
    table.file,
    'trades',
    table.grid.rows.slice(table.header.start).filter((row) => row.some(Boolean)).length,
  );
  const entries: TradeEntry[] = [];
  table.eachRow(
    (row, rowNumber) => {
      const isTotal = row.some((cell) => /^(grand |sub)?totals?:?$|^sum(me)?$/i.test(String(cell)));
      if (isTotal && !table.text(row, columns.maturity)) throw new BadRow('a total');
      entries.push(readTrade(table, row, rowNumber));
    },
    (row, rowNumber, reason) => {
      entries.push(
        toEntry({ id: row[columns.id ?? -1] }, `row ${rowNumber}`, [
          `The row cannot be read: ${reason}. Correct it.`,
        ]),
      );
    },
  );
  checkUnit(table, entries);
  return { kind: 'trades', entries };
}
