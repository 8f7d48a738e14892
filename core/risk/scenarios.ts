import type { Market } from '../market/market.ts';
import type { Trade } from '../products/trade.ts';
import { inline, type Run, within } from '../run.ts';
import type { IsoDate } from '../time/date.ts';
import type { Move } from './moves.ts';
import {
  type BookOptions,
  bySubBook,
  type LeftOut,
  smileOptions,
  type SubBook,
  usesModel,
} from './positions.ts';
import { type Replay, replaysOf } from './replays.ts';
import { revalue } from './revalue.ts';

export interface ScenarioOptions extends BookOptions {
  /** The grid's moves: of spot as decimals, and of volatility in points. */
  readonly spots?: readonly number[];
  readonly vols?: readonly number[];
  /** Days to replay, besides the largest moves. */
  readonly replays?: readonly IsoDate[];
}

/** Changes in a sub-book's value. No time passes. */
export interface Scenarios extends SubBook {
  readonly grid: {
    readonly spots: readonly number[];
    readonly vols: readonly number[];
    /** A row for each move of volatility, and a column for each move of spot. */
    readonly changes: number[][];
  };
  readonly shocks: { readonly name: string; readonly move: string; readonly change: number }[];
  readonly replays: (Replay & { readonly change: number })[];
  readonly leftOut: LeftOut[];
  readonly warnings: string[];
}

const SPOTS = [-0.2, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1];
const VOLS = [-5, -2, 0, 2, 5, 10];

const SHOCKS: readonly (readonly [name: string, words: string, move: Move])[] = [
  ['Skew steeper', '+1 at the 90% strike, 0 at the money', { skew: 1 }],
  ['Skew flatter', '−1 at the 90% strike, 0 at the money', { skew: -1 }],
  ['Front up', '+5 at 30 days, fading with √time', { front: 5 }],
  ['Front down', '−2 at 30 days, fading with √time', { front: -2 }],
  ['Curve steeper', '−1 at 30 days, +1 from a year', { slope: 1 }],
  ['Curve flatter', '+1 at 30 days, −1 from a year', { slope: -1 }],
];

const UNDER_MODEL =
  "The grid is the model's, whose smile moves with spot as under sticky delta. Shocks and replays reshape the surface, so they come from the smiles.";

const VIX_IGNORES_SPOT =
  'In the grid, VIX futures move with volatility alone. When spot falls they usually rise, as in the replays.';

export function scenariosOf(
  trades: readonly Trade[],
  market: Market,
  { spots = SPOTS, vols = VOLS, replays: asked, ...options }: ScenarioOptions = {},
  run: Run = inline,
): Promise<Scenarios[]> {
  const cells = vols.flatMap((vol) => spots.map((spot): Move => ({ spot, vol, sticky: options.sticky })));
  return bySubBook(trades, market, run, async (members, own, part) => {
    const { replays, warnings } = replaysOf(own, asked);
    const reshaping = [
      ...SHOCKS.map(([, , move]) => move),
      // The VIX's move already holds the slide along the skew, which sticky strike would count again.
      ...replays.map(({ spot, vol }): Move => ({ spot, front: vol, sticky: 'delta' })),
    ];
    const share = cells.length / (cells.length + reshaping.length);
    const grid = await revalue(members, own, cells, options, within(part, 0, share));
    const others = await revalue(members, own, reshaping, smileOptions(options), within(part, share, 1));
    const offGrid = new Set(grid.leftOut.map(({ id }) => id));
    const offOthers = new Set(others.leftOut.map(({ id }) => id));
    const only = (part: string, { id, reason }: LeftOut): LeftOut => ({
      id,
      reason: `Out of the ${part} only. ${reason}`,
    });
    return {
      grid: {
        spots,
        vols,
        changes: vols.map((_, row) => grid.changes.slice(row * spots.length, (row + 1) * spots.length)),
      },
      shocks: SHOCKS.map(([name, move], i) => ({ name, move, change: others.changes[i] })),
      replays: replays.map((replay, i) => ({ ...replay, change: others.changes[SHOCKS.length + i] })),
      leftOut: [
        ...grid.leftOut.map((one) => (offOthers.has(one.id) ? one : only('grid', one))),
        ...others.leftOut.filter(({ id }) => !offGrid.has(id)).map((one) => only('shocks and replays', one)),
      ],
      warnings: [
        ...(usesModel(options) ? [UNDER_MODEL] : []),
        ...(members.some(({ product }) => product.startsWith('vix-')) ? [VIX_IGNORES_SPOT] : []),
        ...warnings,
      ],
    };
  });
}
