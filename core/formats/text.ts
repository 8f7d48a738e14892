import { Refusal } from '../refusal.ts';
import { LIMITS } from './limits.ts';

const startsWith = (bytes: Uint8Array, mark: string): boolean =>
  mark.split('').every((character, at) => bytes[at] === character.charCodeAt(0));

const OTHER_FORMATS: [mark: string, what: string, remedy?: string][] = [
  ['\x89PNG', 'a PNG picture'],
  ['\xff\xd8\xff', 'a JPEG picture'],
  ['GIF8', 'a GIF picture'],
  ['%PDF', 'a PDF document'],
  ['PAR1', 'a Parquet file'],
  ['\x1f\x8b', 'a gzip archive', 'Unpack it first.'],
  ['\xd0\xcf\x11\xe0', 'an old or password-protected workbook', 'Save it as a plain .xlsx or CSV file.'],
];

export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 'PK\x03\x04');

/** UTF-16 without a mark shows as zeros in every other byte, since tables are mostly ASCII. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, '\xef\xbb\xbf')) return 'utf-8';
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be';
  const head = bytes.subarray(0, 400);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 3) return 'utf-16le';
  if (zeros(0) > head.length / 3) return 'utf-16be';
  return /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(String.fromCharCode(...head))?.[1];
}

/** Node's decoder reads these bytes of Windows-1252 as Latin-1 control codes. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeAs(file: string, bytes: Uint8Array, encoding: string): string {
  try {
    const decoder = new TextDecoder(encoding);
    const text = decoder.decode(bytes);
    if (decoder.encoding !== 'windows-1252') return text;
    return text.replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
  } catch {
    throw new Refusal(`${file}: the encoding "${encoding}" is unknown. Save the file as UTF-8.`, 'encoding');
  }
}

export interface Decoded {
  readonly text: string;
  /** Set when the file is not Unicode and names no encoding, so that its accents rest on a guess. */
  readonly warning?: string;
}

function decode(file: string, bytes: Uint8Array, given: string | undefined): Decoded {
  const encoding = given ?? markedEncoding(bytes);
  if (encoding) return { text: decodeAs(file, bytes, encoding) };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes) };
  } catch {
    const warning =
      'The file is not Unicode and is read as Windows-1252. If names look wrong, give --encoding.';
    return { text: decodeAs(file, bytes, 'windows-1252'), warning };
  }
}

/** The text of a file, with plain line ends and without the invisible marks that editors leave. */
export function decodeText(file: string, bytes: Uint8Array, encoding?: string): Decoded {
  const table = 'Choose a CSV, workbook, JSON or FpML file.';
  const other = OTHER_FORMATS.find(([mark]) => startsWith(bytes, mark));
  if (other) throw new Refusal(`${file} is ${other[1]}, not market data or trades. ${other[2] ?? table}`);
  const decoded = decode(file, bytes, encoding);
  // Fixed-width exports pad with a few zeros. Only binary files have other control codes beside them.
  if (decoded.text.includes('\0') && /[^\P{Cc}\s\0\cZ]/u.test(decoded.text)) {
    throw new Refusal(`${file} is a binary file, not market data or trades. ${table}`);
  }
  const text = decoded.text
    .replace(/\r+\n?/g, '\n')
    .replace(/[\0\ufeff\u200b\u200e\u200f\u2060]|\cZ/g, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/^```.*$/gm, '');
  if (text.trim() === '') throw new Refusal(`${file} is empty. ${table}`);
  return { ...decoded, text };
}

function nestingOf(json: string): number {
  let [depth, deepest, inString] = [0, 0, false];
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (inString && character === '\\') at++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '[' || character === '{') deepest = Math.max(deepest, ++depth);
    else if (character === ']' || character === '}') depth--;
  }
  return deepest;
}

const STRING_OR_SLIP = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[^*]*\*\/|,(?=\s*[}\]])|\bNaN\b|\}(?=[ \t]*\n\s*\{)/g;

/** Strict JSON out of what people and scripts write: comments, last commas, NaN, and one value a line. */
const tidied = (text: string): string =>
  text.replace(STRING_OR_SLIP, (found) =>
    found[0] === '"' ? found : ({ NaN: 'null', '}': '},' }[found] ?? ''),
  );

export function parseJson(file: string, text: string): unknown {
  if (nestingOf(text) > LIMITS.nesting) {
    throw new Refusal(`${file} is nested more than ${LIMITS.nesting} levels deep. Save a flat list instead.`);
  }
  let where: string | undefined;
  for (const attempt of [() => text, () => tidied(text), () => `[${tidied(text)}]`]) {
    try {
      return JSON.parse(attempt());
    } catch (error) {
      const position = /position (\d+)/.exec(String(error))?.[1];
      where ??= position && ` at line ${text.slice(0, Number(position)).split('\n').length}`;
    }
  }
  throw new Refusal(
    `${file} is not valid JSON${where ?? ''}. Check its commas, quotation marks and brackets.`,
  );
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value quoted in a message, cut to a length that a sentence can carry. */
export function quoted(value: string | number): string {
  const text = String(value).replace(/\p{Cc}/gu, ' ');
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** Letters and digits only, so that `Call Bid`, `call_bid` and `[CALL-BID]` are one name. */
export const plainName = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
