/** JSON that also carries what a structured clone does, so that both transports deliver the same values. */

const TAG = '$wire';
const ARRAYS = { Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array };
type ArrayName = keyof typeof ARRAYS;
const ARRAY_NAMES = Object.keys(ARRAYS) as ArrayName[];

function toBase64(view: ArrayBufferView): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192)) as string;
  }
  return btoa(text);
}

function fromBase64(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at += 1) bytes[at] = text.charCodeAt(at);
  return bytes.buffer;
}

function replace(this: Record<string, unknown>, key: string, value: unknown): unknown {
  if (typeof value === 'number')
    return Number.isFinite(value) ? value : { [TAG]: 'number', value: `${value}` };
  if (typeof value !== 'object') return value;
  // A Buffer has already turned itself into a list by now.
  const original = this[key];
  if (ArrayBuffer.isView(original)) {
    return { [TAG]: ARRAY_NAMES.find((name) => original instanceof ARRAYS[name]), value: toBase64(original) };
  }
  if (value instanceof Map) return { [TAG]: 'Map', value: [...value] };
  return value instanceof Set ? { [TAG]: 'Set', value: [...value] } : value;
}

function revive(_key: string, node: unknown): unknown {
  if (typeof node !== 'object' || node === null || !(TAG in node) || !('value' in node)) return node;
  if (node[TAG] === 'number') return Number(node.value);
  if (node[TAG] === 'Map') return new Map(node.value as [unknown, unknown][]);
  if (node[TAG] === 'Set') return new Set(node.value as unknown[]);
  const array = ARRAY_NAMES.find((name) => name === node[TAG]);
  return array ? new ARRAYS[array](fromBase64(String(node.value))) : node;
}

function isPlain(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object' || value === null) return typeof value !== 'bigint';
  if (Array.isArray(value)) return !value.includes(undefined) && value.every(isPlain);
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const field in value) if (!isPlain((value as Record<string, unknown>)[field])) return false;
  return true;
}

/** Text for a value that is plain JSON, and otherwise the value. The context bridge copies text far faster than objects. */
export function textIfPlain<Value extends object>(value: Value): string | Value {
  return isPlain(value) ? JSON.stringify(value) : value;
}

export const encode = (value: unknown): string => JSON.stringify(value, replace);

/** A reviver is several times slower than a plain parse, and most messages need none. */
export const decode = (text: string): unknown => JSON.parse(text, text.includes(TAG) ? revive : undefined);
