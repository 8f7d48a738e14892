import { describe, expect, test } from 'vitest';
import { read } from './files.ts';

describe('the units of a chain', () => {
  const strikes = [4700, 4800, 4900, 5000, 5100, 5200, 5300];
  const chain = (perStrike: number, perPrice: number) =>
    [
      'Date,Expiry,Strike,Call bid,Call ask,Put bid,Put ask',
      ...strikes.map((strike) => {
        const [call, put] = [1, -1].map((sign) => perPrice * (200 + (sign * (5000 - strike)) / 2));
        return ['2025-03-13', '2025-04-25', strike * perStrike, call, call + 1, put, put + 1].join();
      }),
    ].join('\n');

  test('strikes in thousandths give the clean chain, with a warning', async () => {
    const [clean, scaled] = [await read(chain(1, 1)), await read(chain(1000, 1))];
    expect(scaled.content).toEqual(clean.content);
    expect([clean.warnings, scaled.warnings]).toEqual([[], [expect.stringContaining('thousandths')]]);
  });

  test('prices for a contract of 100 are refused', async () => {
    await expect(read(chain(1, 100))).rejects.toThrow('falls by 100 for each point of strike');
  });
});
