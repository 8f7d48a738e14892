import type { ColDef } from 'ag-grid-community';
import { fixed, isFigure } from '../format.ts';

type Value<Row, Type> = (row: Row) => Type | null | undefined;

/** The header is also the column's id in the remembered layout, unless `more` gives a `colId`. */
export function textColumn<Row>(header: string, value: Value<Row, string>, more?: ColDef<Row>): ColDef<Row> {
  return {
    colId: header,
    headerName: header,
    valueGetter: ({ data }) => (data === undefined ? undefined : value(data)),
    tooltipValueGetter: ({ value: text }) =>
      typeof text === 'string' && text.length > 16 ? text : undefined,
    filter: 'agTextColumnFilter',
    minWidth: 92,
    ...more,
  };
}

/** In pixels: the widest figure, and what a cell keeps before its text. */
const [DIGIT, INSET] = [8, 6];

/** Aligned right, with so many decimals or a format of its own. It sorts, filters and copies as a number. */
export function numberColumn<Row>(
  header: string,
  value: Value<Row, number>,
  format: number | ((value: number) => string) = 2,
  more?: ColDef<Row>,
): ColDef<Row> {
  const show = typeof format === 'number' ? (figure: number): string => fixed(figure, format) : format;
  return {
    colId: header,
    headerName: header,
    type: 'rightAligned',
    valueGetter: ({ data }) => (data === undefined ? undefined : value(data)),
    valueFormatter: ({ value: figure }) => (isFigure(figure) ? show(figure) : ''),
    // Clipping slows scrolling, so a figure that fits the column at its narrowest goes without.
    cellClass: ({ value: figure, column }) =>
      isFigure(figure) && DIGIT * show(figure).length + INSET <= column.getMinWidth()
        ? ['ag-right-aligned-cell', 'ag-allow-overflow']
        : 'ag-right-aligned-cell',
    filter: 'agNumberColumnFilter',
    ...more,
  };
}

/** The fewest decimals, up to three, that show every one of these strikes or levels. */
export const decimalsOf = (levels: readonly number[]): number =>
  [0, 1, 2].find((decimals) => levels.every((level) => Number(level.toFixed(decimals)) === level)) ?? 3;
