const isNested = (value: unknown): value is object =>
  typeof value === 'object' &&
  value !== null &&
  (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype);

function isRow(item: unknown): boolean {
  if (!isNested(item)) return false;
  for (const field in item) if (isNested((item as Record<string, unknown>)[field])) return false;
  return true;
}

/** Unlike `join`, this does not copy a long table again at each level around it. */
const joined = (lines: string[], indent: string): string =>
  lines.reduce((text, line) => `${text},\n${indent}${line}`);

/** A table's rows from one call, which is twice as fast. Undefined where a text inside looks like a seam. */
function rowLines(items: unknown[], indent: string): string | undefined {
  if (!isRow(items[0]) || !items.every((item) => isNested(item) && !Array.isArray(item))) return undefined;
  const rows = JSON.stringify(items).slice(1, -1).split('},{');
  return rows.length === items.length ? rows.join(`},\n${indent}{`) : undefined;
}

/** A long list is written in stretches of so many, since an edit leaves all but one of them as they were. */
const STRETCH = 500;

/** By their first item. */
const stretches = new WeakMap<object, { items: unknown[]; indent: string; text: string }>();

function stretchLines(items: unknown[], indent: string): string {
  const first = items.length === STRETCH && isNested(items[0]) ? items[0] : undefined;
  const known = first && stretches.get(first);
  if (known?.indent === indent && known.items.every((item, i) => item === items[i])) return known.text;
  const line = (item: unknown): string => (isRow(item) ? JSON.stringify(item) : readableJson(item, indent));
  const text = rowLines(items, indent) ?? joined(Array.from(items, line), indent);
  if (first) stretches.set(first, { items, indent, text });
  return text;
}

/**
 * JSON with a line for each field and for each row of a table, so that a quote reads as one line.
 * Nothing that it has written may be changed in place.
 */
export function readableJson(value: unknown, indent = ''): string {
  if (!isNested(value)) return JSON.stringify(value) ?? 'null';
  const inner = `${indent}\t`;
  const block = (lines: string[]): string => `\n${inner}${joined(lines, inner)}\n${indent}`;
  if (!Array.isArray(value)) {
    const lines = Object.entries(value)
      .filter(([, field]) => field !== undefined)
      .map(([name, field]) => `${JSON.stringify(name)}: ${readableJson(field, inner)}`);
    return lines.length === 0 ? '{}' : `{${block(lines)}}`;
  }
  if (!value.some(isNested)) return JSON.stringify(value);
  const lines = Array.from({ length: Math.ceil(value.length / STRETCH) }, (_, at) =>
    stretchLines(value.slice(at * STRETCH, (at + 1) * STRETCH), inner),
  );
  return `[${block(lines)}]`;
}
