import type { Market } from '../market/market.ts';
import { STRIP_BUMPS } from '../pricing/greeks.ts';
import type { Trade } from '../products/trade.ts';
import { inline, type Run, within } from '../run.ts';
import { addDays, type IsoDate } from '../time/date.ts';
import { type Move, TENORS } from './moves.ts';
import {
  type BookOptions,
  bySubBook,
  type LeftOut,
  smileOptions,
  type SubBook,
  usesModel,
} from './positions.ts';
import { revalue } from './revalue.ts';
import { type NetStrip, netStrip } from './strip.ts';

/** Where on the surface a sub-book's volatility risk lies. */
export interface Exposure extends SubBook {
  /** For a point added everywhere. */
  readonly vega: number;
  /** For a point added at one tenor, which fades to nothing at its neighbours. */
  readonly vegaByExpiry: { readonly tenor: string; readonly expiry: IsoDate; readonly vega: number }[];
  /** For a point more between the 90% strike and the money. */
  readonly skew: number;
  readonly strip: NetStrip;
  readonly leftOut: LeftOut[];
  readonly warnings: string[];
}

const STEP = STRIP_BUMPS.vol;

const MOVES = [STEP, -STEP].flatMap((step): Move[] => [
  { vol: step },
  { skew: step },
  // Each bucket is what its tenor adds to those before, so that they sum to the parallel vega exactly.
  ...TENORS.map((_, upTo) => ({ vol: step, upTo })),
]);

const FROM_SMILES =
  "A model moves its volatility only in parallel, so vega by expiry, skew and the strip come from the smiles. Their vega can differ from the model's.";

export const exposuresOf = (
  trades: readonly Trade[],
  market: Market,
  options: BookOptions = {},
  run: Run = inline,
): Promise<Exposure[]> =>
  bySubBook(trades, market, run, async (members, own, part) => {
    const onSmiles = smileOptions(options);
    const { changes, leftOut } = await revalue(members, own, MOVES, onSmiles, within(part, 0, 0.8));
    const half = MOVES.length / 2;
    const [vega, skew, ...upToTenor] = changes
      .slice(0, half)
      .map((up, i) => (up - changes[half + i]) / (2 * STEP));
    const buckets = TENORS.map(({ name, days }, i) => ({
      tenor: name,
      expiry: addDays(own.date, days),
      vega: upToTenor[i] - (upToTenor[i - 1] ?? 0),
    }));
    return {
      vega,
      vegaByExpiry: buckets.slice(0, buckets.findLastIndex((one) => one.vega !== 0) + 1),
      skew,
      strip: await netStrip(members, own, onSmiles, within(part, 0.8, 1)),
      leftOut,
      warnings: usesModel(options) ? [FROM_SMILES] : [],
    };
  });
