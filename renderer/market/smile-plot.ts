import type { ExpiryView, SmilePoint } from '#core/market/views.ts';
import { MONEYNESS, STRIKE } from '../shared/chart/axes.ts';
import type { Reference, Region } from '../shared/chart/Chart.tsx';
import { pointsOf, rangeOf, type Axis, type Point, type Series } from '../shared/chart/series.ts';
import type { Expiry } from './ByExpiry.tsx';

/** What the charts of one expiry share, so that they line up strike for strike. */
export interface SmilePlot {
  x: Axis;
  /** True where the overlay's strikes have nothing in common with these, so that only moneyness will do. */
  unlike: boolean;
  /** The chart's x for a strike, and back. */
  place: (strike: number) => number;
  strikeAt: (x: number) => number;
  references: Reference[];
  /** The wings, where no quote supports the curve. */
  regions: Region[];
  /** One figure of the fitted curve, followed by the overlay's. */
  curves: (name: string, value: (point: SmilePoint) => Point['y'], kind?: 'line' | 'area') => Series[];
}

/** The share of the quoted range that shows beyond it on each side. */
const WING = 0.06;
const UNLIKE_FORWARDS = 0.2;

export function smilePlot({ view, other }: Expiry, across: 'strike' | 'moneyness'): SmilePlot {
  const { underlying, forward } = view.summary;
  const ratio = (other?.view.summary.forward ?? NaN) / (forward ?? NaN);
  const unlike =
    other !== undefined &&
    (other.view.summary.underlying !== underlying || Math.abs(Math.log(ratio)) > UNLIKE_FORWARDS);
  const relative = across === 'moneyness' || unlike;
  const unitOf = ({ summary }: ExpiryView): number =>
    relative && summary.forward ? summary.forward / 100 : 1;
  const place = (strike: number): number => strike / unitOf(view);
  const [low, high] = rangeOf(view.quotes.map(({ strike }) => place(strike)));
  const margin = WING * (high - low);
  const along = (one: ExpiryView, value: (point: SmilePoint) => Point['y']): Point[] =>
    pointsOf(one.curve, ({ strike }) => strike / unitOf(one), value);
  return {
    x: { ...(relative ? MONEYNESS : STRIKE), domain: [Math.max(0, low - margin), high + margin] },
    unlike,
    place,
    strikeAt: (x) => x * unitOf(view),
    references: forward ? [{ x: place(forward), label: underlying === 'VIX' ? 'Future' : 'Forward' }] : [],
    regions: [
      { x2: low, colour: 'grey' },
      { x1: high, colour: 'grey' },
    ],
    curves: (name, value, kind = 'line') => [
      { name, kind, colour: 'blue', points: along(view, value) },
      ...(other
        ? [
            {
              name: other.label,
              kind: 'line',
              colour: 'amber',
              dashed: true,
              points: along(other.view, value),
            } as const,
          ]
        : []),
    ],
  };
}
