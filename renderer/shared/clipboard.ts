import { counted, isFigure } from './format.ts';
import { notify, notifyFailure } from './notices.ts';

export type Cell = string | number | boolean | null | undefined;
type Table = readonly (readonly Cell[])[];

const ISO_DATE = /^\d{4}-\d\d-\d\d$/;

function plain(cell: Cell): string {
  if (typeof cell === 'number') return isFigure(cell) ? String(Number(cell.toPrecision(12))) : '';
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  return cell ?? '';
}

/** A spreadsheet runs text that starts like a formula; the apostrophe keeps it text. */
function inert(cell: Cell): string {
  const text = plain(cell).replace(/[\t\r\n]+/g, ' ');
  return typeof cell === 'string' && /^\s*[=+\-@"]/.test(text) ? `'${text}` : text;
}

export const tabSeparated = (table: Table): string =>
  table.map((row) => row.map(inert).join('\t')).join('\n');

/** Spreadsheets prefer this flavour, in which a cell can say that `007` or `1-3` is text. */
export function htmlTable(table: Table): string {
  const cellOf = (cell: Cell): string => {
    const text = inert(cell).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    const isText = typeof cell === 'string' && !ISO_DATE.test(cell);
    return isText ? `<td style='mso-number-format:"\\@"'>${text}</td>` : `<td>${text}</td>`;
  };
  return `<table>${table.map((row) => `<tr>${row.map(cellOf).join('')}</tr>`).join('')}</table>`;
}

/** Copies a header and its rows. The copy event needs no clipboard permission, which the window denies. */
export function copyTable(header: readonly string[], rows: Table): void {
  const table = [header, ...rows];
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', tabSeparated(table));
    event.clipboardData?.setData('text/html', htmlTable(table));
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  if (copied) notify(`Copied ${counted(rows.length, 'row')}.`);
  else notifyFailure('The clipboard could not be written. Click in the table and copy again.');
}
