import { expect, it } from 'vitest';
import { textIfPlain } from '#electron/desk/wire.ts';

it('sends plain values across the bridge as text', () => {
  expect(textIfPlain({ output: [{ bid: 0.1, ask: null, side: 'put', edited: undefined }] })).toBe(
    '{"output":[{"bid":0.1,"ask":null,"side":"put"}]}',
  );
});

it.each([NaN, Infinity, undefined, new Uint8Array(2), new Map([[1, 2]]), new Date(0)])(
  'leaves as it is what JSON would change: %o',
  (item) => {
    const outcome = { output: { rows: [item] } };
    expect(textIfPlain(outcome)).toBe(outcome);
  },
);
