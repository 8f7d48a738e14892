import { useState, type ReactElement } from 'react';
import type { ChartProps } from './Chart.tsx';
import { frameOf } from './frame.ts';
import { Axes, References, Shade } from './Guides.tsx';
import { Marks } from './Marks.tsx';
import { Pointer } from './Pointer.tsx';
import { stopsOf, type Range } from './series.ts';

export function Plot({
  width,
  height,
  ...chart
}: ChartProps & { width: number; height: number }): ReactElement {
  const { x, y, series, references = [], regions = [] } = chart;
  const [dragged, setDragged] = useState<{ axis: string; range: Range }>();
  // A chart may go on to show other things, of which that range says nothing.
  const zoom =
    dragged?.axis === x.label && stopsOf(series, dragged.range).length > 1 ? dragged.range : undefined;
  const frame = frameOf(chart, width, height, zoom);
  return (
    <>
      <svg className="drawing" width={width} height={height}>
        <Axes frame={frame} xLabel={x.label} yLabel={y.label} />
        {regions.map((region, index) => (
          <Shade key={index} frame={frame} region={region} />
        ))}
        <Marks frame={frame} series={series} />
        <References frame={frame} references={references} />
      </svg>
      <Pointer chart={chart} frame={frame} onZoom={(range) => setDragged({ axis: x.label, range })} />
      {zoom && (
        <button type="button" className="link chart-reset" onClick={() => setDragged(undefined)}>
          Reset zoom
        </button>
      )}
    </>
  );
}
