import { Button, Group, NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { WEIGHTINGS, type CalibratedModel } from '#core/calibration/settings.ts';
import { SyntheticTag } from '../shared/controls.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { useDesk } from '../shared/queries.ts';
import { marketLabel, type MarketSummary } from '../shared/selection.ts';
import { Warnings } from '../shared/Warnings.tsx';
import { Bounds } from './Bounds.tsx';
import { changeSettings, DEFAULTS, resetSettings, type Plan } from './draft.ts';
import { NumberField } from './NumberField.tsx';
import { QuoteChoice } from './QuoteChoice.tsx';
import { MODELS, WEIGHTS } from './state.ts';

const ABOUT: Record<CalibratedModel, string> = {
  heston:
    'Five parameters, fitted to the index options alone. The benchmark: quick, and too smooth for short expiries.',
  'cont-kokholm':
    'Forward variance with jumps, fitted first to the VIX options and then to the index options. It gives both their shape, but misses most index spreads.',
  joint:
    'Cont–Kokholm’s paths, reweighted as little as possible to price both markets inside their spreads. The bounds and locks are those of that prior.',
};

/** Everything about the next run that has a sound default. */
export function Setup({ market, plan }: { market: MarketSummary; plan: Plan }): ReactElement {
  const { settings, preview } = plan;
  const { data: overview } = useDesk(
    'markets.overview',
    { id: market.id, underlying: market.underlying },
    { topics: ['markets'], keep: false },
  );
  const choice = { marketId: market.id, plan };
  return (
    <>
      <div className="strip">
        <div>
          <h2 className="session-name">
            {MODELS[settings.model]} on {marketLabel(market)} {market.synthetic && <SyntheticTag />}
          </h2>
          <span className="muted">{ABOUT[settings.model]}</span>
        </div>
        <Button variant="default" flex="none" onClick={resetSettings}>
          Restore defaults
        </Button>
      </div>
      <Warnings warnings={preview.data?.warnings ?? []} />
      <Tiles columns="1fr 1fr minmax(490px,2fr)">
        <QuoteChoice {...choice} family="index" symbol={market.underlying} listed={overview?.expiries} />
        <QuoteChoice {...choice} family="vix" symbol="VIX" listed={overview?.vixExpiries} />
        <Tiles rows="auto 1fr">
          <Bounds settings={settings} />
          <Panel title="Search">
            <Group gap="xs" wrap="nowrap" align="start">
              <NativeSelect
                label="Weights of the quotes"
                flex={2}
                data={Object.entries(WEIGHTS).map(([value, label]) => ({ value, label }))}
                value={settings.weights ?? 'own'}
                onChange={({ target }) =>
                  changeSettings({ weights: WEIGHTINGS.find((one) => one === target.value) })
                }
              />
              <NumberField
                label="Seed"
                flex={1}
                value={settings.seed}
                onChange={(seed = DEFAULTS.seed) => changeSettings({ seed })}
              />
              <NumberField
                label="Paths"
                flex={1}
                placeholder="Automatic"
                disabled={settings.model === 'heston'}
                value={settings.paths}
                onChange={(paths) => changeSettings({ paths })}
              />
            </Group>
            <p className="prose">
              By default Heston weighs its quotes equally in volatility, and the other models by their
              spreads. The same market, settings and seed give the same digits. More paths give less noise and
              take longer.
            </p>
          </Panel>
        </Tiles>
      </Tiles>
    </>
  );
}
