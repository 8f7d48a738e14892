import type { ReactElement, ReactNode } from 'react';
import type { MarketFit, SmileFit } from '#core/calibration/report.ts';
import { pointsAxis, STRIKE } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, type Series } from '../shared/chart/series.ts';
import { spreadSeries } from '../shared/chart/spreads.ts';
import type { Colour } from '../shared/colours.ts';
import { fixed, percent, shortDate } from '../shared/format.ts';

/** Another fit, drawn dashed wherever it has the same expiry. */
export interface Rival {
  name: string;
  colour: Colour;
  fit: MarketFit | undefined;
}

const VOLATILITY = pointsAxis('Vol (%)');
const FROM_MID = pointsAxis('Less mid (points)');

/** With `fromMid`, each volatility is less its quote's mid, which shows misses too small for the smile itself. */
export function smileSeries(smile: SmileFit, rivals: readonly Rival[], fromMid = false): Series[] {
  const mids = new Map(smile.quotes.map(({ strike, bidVol, askVol }) => [strike, (bidVol + askVol) / 2]));
  const base = ({ strike }: { strike: number }): number => (fromMid ? (mids.get(strike) ?? NaN) : 0);
  const curve = (one: SmileFit | undefined): ReturnType<typeof pointsOf> =>
    pointsOf(
      one?.quotes ?? [],
      ({ strike }) => strike,
      (quote) => quote.modelVol - base(quote),
    );
  return [
    ...spreadSeries(smile.quotes, ({ strike }) => strike, base),
    ...rivals.map(({ name, colour, fit }): Series => ({
      name,
      colour,
      kind: 'line',
      dashed: true,
      points: curve(fit?.smiles.find(({ expiry }) => expiry === smile.expiry)),
    })),
    { name: 'Model', kind: 'line', colour: 'blue', points: curve(smile) },
  ];
}

interface SmileChartProps {
  symbol: string;
  smile: SmileFit;
  rivals: readonly Rival[];
  fromMid?: boolean;
  /** At the end of the caption. */
  action?: ReactNode;
}

/** One expiry of a model against bid and ask, with its score. */
export function SmileChart({ symbol, smile, rivals, fromMid, action }: SmileChartProps): ReactElement {
  const name = `${symbol} ${shortDate(smile.expiry)}`;
  return (
    <div className="small-chart">
      <div className="small-chart-head">
        <b>{name}</b>
        <span className="muted" title="The share inside the spread, and the error in volatility points">
          {percent(smile.score.inside, 0)} · {fixed(smile.score.rmse)}
        </span>
        {action}
      </div>
      <Chart
        name={name}
        legend={false}
        x={STRIKE}
        y={fromMid ? FROM_MID : VOLATILITY}
        series={smileSeries(smile, rivals, fromMid)}
      />
    </div>
  );
}
