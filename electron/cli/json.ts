import { Refusal } from '#core/refusal.ts';

/** JSON would print NaN as null, which a reader could take for an answer. */
export function toJson(value: unknown): string {
  const replace = (key: string, node: unknown): unknown => {
    if (typeof node === 'number' && !Number.isFinite(node)) {
      throw new Refusal(
        `The calculation gave no finite number for ${key}. Check the inputs for extreme values.`,
      );
    }
    return node instanceof Float64Array ? Array.from(node) : node;
  };
  return JSON.stringify(value, replace, process.stdout.isTTY ? 2 : undefined);
}
