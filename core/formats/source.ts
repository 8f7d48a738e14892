import { Refusal } from '../refusal.ts';
import { LIMITS, megabytes } from './limits.ts';
import { isMarketFile, readMarketFile } from './market/market-file.ts';
import type { ReadOptions } from './options.ts';
import type { Content, InputFile, Understood } from './reading.ts';
import { delimitedGrid, type Grid } from './table/grid.ts';
import { jsonGrid } from './table/json-grid.ts';
import { unpivot } from './table/matrix.ts';
import { decodeText, isZip, parseJson, quoted } from './text.ts';
import { jsonTrades } from './trades/json.ts';

/** A file taken out of its format: tables still to be understood, or a document that explains itself. */
export type Source = { readonly warnings: readonly string[] } & (
  { readonly grids: readonly Grid[] } | { readonly document: Understood }
);

function documentOf(layout: string, content: Content, warnings: string[] = []): Understood {
  const rows = content.kind === 'trades' ? content.entries.length : 1;
  const synthetic = content.kind === 'market' && !!content.market.synthetic;
  return { layout, content, rows, skipped: [], warnings, synthetic };
}

function fromJson(file: string, value: unknown): { grids: Grid[] } | { document: Understood } {
  const entries = jsonTrades(file, value);
  if (entries) return { document: documentOf('trade list', { kind: 'trades', entries }) };
  if (isMarketFile(value)) {
    const { market, warnings } = readMarketFile(file, value);
    return { document: documentOf('market file', { kind: 'market', market }, warnings) };
  }
  const grid = jsonGrid(file, value);
  if (grid) return { grids: [grid] };
  throw new Refusal(
    `${file} is JSON, but holds no table, trades or market. Check that it is the right file.`,
  );
}

async function fromWorkbook(file: string, bytes: Uint8Array, sheet: string | undefined): Promise<Grid[]> {
  const { workbookGrids } = await import('./table/workbook.ts');
  const all = await workbookGrids(file, bytes);
  if (all.length === 0) throw new Refusal(`${file} is an empty workbook. Choose one that has data.`);
  const wanted = all.filter(
    (grid) => sheet === undefined || grid.sheet?.toLowerCase() === sheet.toLowerCase(),
  );
  if (wanted.length > 0) return wanted.map((grid) => unpivot(file, grid));
  const names = all.map((grid) => quoted(grid.sheet ?? '')).join(', ');
  throw new Refusal(`${file} has no sheet ${quoted(sheet ?? '')}. Name one of ${names}.`, 'sheet');
}

/** OptionsDX's headings are in square brackets too, but no JSON list opens with a bare word. */
const OPENS_AS_JSON = /^\s*(\/[/*]|\{|\[\s*([{["\]\d]|$))/;
/** Stooq's headings are in angle brackets too, but have separators between them. */
const OPENS_AS_XML = /^\s*<([?!]|[a-z][^>]*>\s*<)/i;

export async function openSource({ name, bytes }: InputFile, options: ReadOptions): Promise<Source> {
  if (bytes.length > LIMITS.fileBytes) {
    throw new Refusal(`${name} is larger than ${megabytes(LIMITS.fileBytes)}. Split it into smaller files.`);
  }
  if (isZip(bytes)) return { grids: await fromWorkbook(name, bytes, options.sheet), warnings: [] };
  const { text, warning } = decodeText(name, bytes, options.encoding);
  const warnings = warning ? [warning] : [];
  if (OPENS_AS_JSON.test(text)) return { ...fromJson(name, parseJson(name, text)), warnings };
  if (OPENS_AS_XML.test(text)) {
    const { readFpml } = await import('./trades/fpml.ts');
    return { document: documentOf('FpML confirmation', readFpml(name, text, options.party)), warnings };
  }
  return { grids: [unpivot(name, delimitedGrid(name, text))], warnings };
}
