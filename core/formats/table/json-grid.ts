import { isRecord } from '../text.ts';
import { arraysGrid, checkSize, type Grid, recordsGrid } from './grid.ts';

type Fields = Record<string, unknown>;

const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
const scalarsOf = (record: Fields): Fields =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => isScalar(value)));

/** Of the fields around a list, only those that describe every row in it. */
const INHERITED =
  /^(symbol|underlying(_?symbol|_?price)?|ticker|spot|current_price|(quote_?)?date|as_?of|timestamp|expiry|expiration(_?date)?)$/i;

function nestedRecords(node: Fields, inherited: Fields): Fields[] {
  const own = Object.entries(scalarsOf(node)).filter(([key]) => INHERITED.test(key));
  const around = { ...inherited, ...Object.fromEntries(own) };
  return Object.entries(node).flatMap(([key, value]) => {
    if (isRecord(value)) return nestedRecords(value, around);
    if (!Array.isArray(value)) return [];
    const shared = /^(calls|puts)$/i.test(key) ? { ...around, type: key } : around;
    return value
      .filter(isRecord)
      .flatMap((item) => ('calls' in item ? nestedRecords(item, shared) : [Object.assign({}, shared, item)]));
  });
}

/** A column a key: `{date: [...], close: [...]}`, or pandas' default of a map from index to value. */
function columnsGrid(file: string, node: Fields): Grid | undefined {
  const columns = Object.values(node).map((column) =>
    isScalar(column) ? [] : Object.values(column as Fields),
  );
  const length = columns[0]?.length;
  if (columns.length < 2 || !length) return undefined;
  if (!columns.every((column) => column.length === length && column.every(isScalar))) return undefined;
  checkSize(file, length, columns.length);
  return arraysGrid(file, [
    Object.keys(node),
    ...columns[0].map((_, row) => columns.map((cells) => cells[row])),
  ]);
}

/** The table inside a JSON value, if it holds one. */
export function jsonGrid(file: string, value: unknown): Grid | undefined {
  if (Array.isArray(value)) {
    return value.every(Array.isArray) ? arraysGrid(file, value) : recordsGrid(file, value);
  }
  if (!isRecord(value)) return undefined;
  if (Array.isArray(value.columns) && Array.isArray(value.data) && value.data.every(Array.isArray)) {
    return arraysGrid(file, [value.columns, ...value.data]);
  }
  const records = nestedRecords(value, {});
  return records.length > 0 ? recordsGrid(file, records) : columnsGrid(file, value);
}
