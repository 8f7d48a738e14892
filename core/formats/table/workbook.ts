import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { Refusal } from '../../refusal.ts';
import { LIMITS, megabytes } from '../limits.ts';
import { type Cell, checkSize, type Grid } from './grid.ts';

/** fflate never writes past an entry's declared size, so the declared sizes bound the memory used. */
function unpack(file: string, bytes: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  const isWanted = (name: string): boolean => /\.(xml|rels)$/.test(name);
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (isWanted(name)) total += originalSize;
      return false;
    },
  });
  if (total > LIMITS.unpackedBytes) {
    const limit = megabytes(LIMITS.unpackedBytes);
    throw new Refusal(`${file} unpacks to more than ${limit}. Save the sheet you need as a file of its own.`);
  }
  return unzipSync(bytes, { filter: ({ name }) => isWanted(name) });
}

/** Formatting a whole row or column leaves empty cells, and a stated dimension, out to the edge of the sheet. */
const withoutBlanks = (sheet: string): string =>
  sheet
    .replace(/(?<=<\/?(?:\w{1,9}:)?)dimension\b/g, 'ignored')
    .replace(/<c [^<>]*\/>/g, '')
    .replace(/<row [^<>]*(\/>|><\/row>)/g, '');

/** A single far-away cell would make the reader fill in every cell before it. */
function checkExtent(file: string, xml: string): void {
  let [rows, columns] = [0, 0];
  for (const [, reference] of xml.matchAll(/(?<!xmlns:)\br\s*=\s*["']([^"']{0,12})/g)) {
    const [, letters, digits] = /^([A-Z]{0,3})(\d{1,8})$/.exec(reference) ?? [];
    if (digits === undefined) throw new RangeError(`${reference} names no cell.`);
    let column = 0;
    for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
    rows = Math.max(rows, Number(digits));
    columns = Math.max(columns, column);
  }
  checkSize(file, rows, columns);
}

/** The numbers of the cell styles that show a percentage. Formats 9 and 10 are built in. */
function percentStyles(styles: string): Set<string> {
  const attribute = (tag: string, name: string): string =>
    new RegExp(`${name}="([^"]*)"`).exec(tag)?.[1] ?? '';
  const isPercent = (tag: string): boolean =>
    attribute(tag, 'formatCode')
      .replace(/&quot;.*?&quot;|\\./g, '')
      .includes('%');
  const formats = [
    '9',
    '10',
    ...(styles.match(/<numFmt [^<>]*>/g) ?? []).filter(isPercent).map((tag) => attribute(tag, 'numFmtId')),
  ];
  const cellStyles =
    styles.slice(styles.indexOf('<cellXfs'), styles.indexOf('</cellXfs')).match(/<xf\b[^<>]*>/g) ?? [];
  return new Set(
    cellStyles.flatMap((tag, at) => (formats.includes(attribute(tag, 'numFmtId')) ? [String(at)] : [])),
  );
}

/** A cell that shows 4% holds 0.04, and the library drops its format. It is rewritten as the text that shows. */
function showPercentages(sheet: string, styles: ReadonlySet<string>): string {
  const numeric = /<c ([^<>]*[^<>/])>(?:<f[^<>]*\/>|<f[^<>]*>[^<]*<\/f>)?<v>([^<]*)<\/v>/g;
  return sheet.replace(numeric, (whole, written: string, value: string) => {
    const attributes = written.replace(/\bt="n"/, '');
    if (/\bt=/.test(attributes) || !styles.has(/\bs="(\d+)"/.exec(attributes)?.[1] ?? '')) return whole;
    // The last zero shows that the point is not a mark of thousands.
    const shown = String(Number((100 * Number(value)).toPrecision(15))).replace(/\.\d{3}$/, '$&0');
    return `<c ${attributes} t="str"><v>${shown}%</v>`;
  });
}

function toCell(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return value.trim();
  if (typeof value === 'boolean') return String(value);
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return '';
  // A workbook's times have no zone, and are stored as fractions of a day that fall just short of the second.
  const stamp = new Date(Math.round(value.getTime() / 1000) * 1000).toISOString();
  if (stamp < '1900') return stamp.slice(11, 16);
  return stamp.slice(11, 19) === '00:00:00' ? stamp.slice(0, 10) : stamp.slice(0, 19);
}

/** Every sheet that has cells, in the workbook's order. */
export async function workbookGrids(file: string, bytes: Uint8Array): Promise<Grid[]> {
  try {
    const parts = unpack(file, bytes);
    if (!('xl/workbook.xml' in parts)) {
      throw new Refusal(
        `${file} is a zip archive but not an Excel workbook. Unpack it, or save it as .xlsx or CSV.`,
      );
    }
    const styles = percentStyles(strFromU8(parts['xl/styles.xml'] ?? new Uint8Array()));
    for (const [name, part] of Object.entries(parts)) {
      const whole = strFromU8(part);
      if (!whole.includes('sheetData')) continue;
      const xml = withoutBlanks(whole);
      checkExtent(file, xml);
      parts[name] = strToU8(styles.size > 0 ? showPercentages(xml, styles) : xml);
    }
    // The checked parts go on uncompressed, so that nothing is inflated twice.
    const sheets = await readXlsxFile(zipSync(parts, { level: 0, mtime: '2000-01-01' }).buffer);
    return sheets
      .filter(({ data }) => data.length > 0)
      .map(({ sheet, data }) => ({ rows: data.map((row) => row.map(toCell)), format: 'workbook', sheet }));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      `${file} is a damaged workbook. Open it in a spreadsheet and save it again as .xlsx or CSV.`,
    );
  }
}
