import type { ColDef } from 'ag-grid-community';
import { useMemo, useState, type ReactElement } from 'react';
import type { QuoteFit, Score } from '#core/calibration/report.ts';
import { MONEYNESS } from '../shared/chart/axes.ts';
import { HeatMap } from '../shared/chart/HeatMap.tsx';
import { Segments } from '../shared/controls.tsx';
import { level, shortDate, signed } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { beyondSpread, residualMap } from './residual-map.ts';
import { familiesOf, type TabProps } from './state.ts';

type Listed<Row> = Row & { symbol: string; expiry: string };

const listing = <Row,>(): ColDef<Listed<Row>>[] => [
  textColumn<Listed<Row>>('Options', ({ symbol }) => symbol, { minWidth: 60 }),
  textColumn<Listed<Row>>('Expiry', ({ expiry }) => expiry),
];

const BY_EXPIRY = [
  ...listing<Score>(),
  numberColumn<Listed<Score>>('Quotes', ({ quotes }) => quotes, 0),
  numberColumn<Listed<Score>>('Inside (%)', ({ inside }) => 100 * inside, 1),
  numberColumn<Listed<Score>>('Error (points)', ({ rmse }) => rmse),
  numberColumn<Listed<Score>>('Price error (%)', ({ error }) => error, 2, {
    headerTooltip: 'Cont and Kokholm’s eq. 43: the mean miss beyond the spread, over the price',
  }),
];

const BY_QUOTE = [
  ...listing<QuoteFit>(),
  numberColumn<Listed<QuoteFit>>('Strike', ({ strike }) => strike, level),
  textColumn<Listed<QuoteFit>>('Type', ({ type }) => (type === 'call' ? 'Call' : 'Put'), { minWidth: 46 }),
  numberColumn<Listed<QuoteFit>>('Bid (%)', ({ bidVol }) => bidVol),
  numberColumn<Listed<QuoteFit>>('Model (%)', ({ modelVol }) => modelVol, 2, {
    cellClassRules: { bad: ({ data }) => data?.inside === false },
  }),
  numberColumn<Listed<QuoteFit>>('Ask (%)', ({ askVol }) => askVol),
  numberColumn<Listed<QuoteFit>>('Less mid (points)', ({ residual }) => residual, signed, { minWidth: 64 }),
];

const MEASURES = {
  mid: { name: 'Model less mid (points)', of: ({ residual }: QuoteFit) => residual },
  spread: { name: 'Model beyond the spread (points)', of: beyondSpread },
};

export function ResidualsTab({ session }: TabProps): ReactElement {
  const [against, setAgainst] = useState<keyof typeof MEASURES>('mid');
  const families = familiesOf(session);
  const rows = useMemo(() => {
    const smiles = familiesOf(session).flatMap(({ symbol, fit }) =>
      fit.smiles.map((smile) => ({ symbol, ...smile })),
    );
    return {
      expiries: smiles.map(({ symbol, expiry, score }) => ({ symbol, expiry, ...score })),
      quotes: smiles.flatMap(({ symbol, expiry, quotes }) =>
        quotes.map((quote) => ({ symbol, expiry, ...quote })),
      ),
    };
  }, [session]);
  const choice = (
    <Segments
      name="Residuals against"
      options={{ mid: 'Against the mid', spread: 'Beyond the spread' }}
      value={against}
      onChange={setAgainst}
    />
  );
  return (
    <Tiles rows="6fr 5fr">
      <Tiles columns={families.map(() => '1fr').join(' ')}>
        {families.map(({ family, symbol, fit }) => {
          const { columns, values } = residualMap(fit, MEASURES[against].of);
          return (
            <Panel key={family} title={`${symbol} residuals`} actions={family === 'index' && choice}>
              <HeatMap
                name={`${symbol} residual map`}
                x={{ label: MONEYNESS.label, ticks: columns.map(level) }}
                y={{ label: 'Expiry', ticks: fit.smiles.map(({ expiry }) => shortDate(expiry)) }}
                values={values}
                measure={MEASURES[against].name}
                format={signed}
                diverging
              />
            </Panel>
          );
        })}
      </Tiles>
      <Tiles columns="5fr 6fr">
        <Panel title="By expiry" flush>
          <DataGrid name="Fit by expiry" rows={rows.expiries} columns={BY_EXPIRY} />
        </Panel>
        <Panel title="By quote" note="Volatilities; red is outside the spread" flush>
          <DataGrid name="Fit by quote" rows={rows.quotes} columns={BY_QUOTE} />
        </Panel>
      </Tiles>
    </Tiles>
  );
}
