import { Refusal } from '../../refusal.ts';
import type { Cell, Grid } from './grid.ts';
import { filled, HEADER_WITHIN, isDate, isNumber, type Row } from './headings.ts';
import { isMissing } from './numbers.ts';

const isExpiry = (cell: Cell): boolean => !isNumber(cell) && isDate(cell);
const isStrike = (cell: Cell): boolean => isNumber(cell) && !String(cell).includes('%');
const isAxis = (cells: Row, test: (cell: Cell) => boolean): boolean =>
  filled(cells).length > 1 && filled(cells).every(test);

/** A surface with strikes along one edge and expiries along the other, as one row for each volatility. Any other grid stays as it is. */
export function unpivot(file: string, grid: Grid): Grid {
  const at = grid.rows.slice(0, HEADER_WITHIN).findIndex((row) => filled(row.slice(1)).length > 1);
  const across = grid.rows[at]?.slice(1) ?? [];
  if (!isAxis(across, isExpiry) && (!isAxis(across, isStrike) || isDate(grid.rows[at][0]))) return grid;
  const body = grid.rows.slice(at + 1).filter((row) => filled(row).length > 1);
  const down = body.map((row) => row[0]);
  const strikesRunDown = isAxis(across, isExpiry);
  if (!isAxis(down, strikesRunDown ? isStrike : isExpiry)) return grid;
  const strikes = filled(strikesRunDown ? down : across).map((cell) =>
    Number(String(cell).replace(',', '.')),
  );
  if (strikes.every((strike) => strike <= 200) && (strikes.includes(100) || strikes.includes(1))) {
    throw new Refusal(
      `${file} seems to be a table by moneyness or by years. Give strikes as levels, and tenors as 1Y.`,
    );
  }
  const rows = body.flatMap((row) =>
    across.flatMap((edge, column) => {
      const vol = row[column + 1] ?? '';
      return isMissing(vol) ? [] : [strikesRunDown ? [edge, row[0], vol] : [row[0], edge, vol]];
    }),
  );
  return { ...grid, rows: [...grid.rows.slice(0, at), ['Expiry', 'Strike', 'Implied volatility'], ...rows] };
}
