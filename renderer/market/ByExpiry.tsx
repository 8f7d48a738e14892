import { Button } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import type { ExpirySummary, ExpiryView } from '#core/market/views.ts';
import { daysOf } from '../shared/chart/axes.ts';
import { useCommands } from '../shared/commands.ts';
import { Segments } from '../shared/controls.tsx';
import { Figure, Figures } from '../shared/Figures.tsx';
import { openFiles } from '../shared/files.ts';
import { fixed, percent, shortDate, whole } from '../shared/format.ts';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { PickList } from '../shared/PickList.tsx';
import { useDesk, type Answer } from '../shared/queries.ts';
import { Answered, Empty } from '../shared/states.tsx';
import {
  changeView,
  chooseExpiry,
  expiriesOf,
  expiryLabel,
  expiryQuestion,
  MARKETS,
  nearestExpiry,
  useMarketView,
  type TabProps,
} from './state.ts';

/** One expiry, and the overlay's nearest to it. */
export interface Expiry {
  view: ExpiryView;
  stale: boolean;
  other?: { view: ExpiryView; label: string };
}

function useExpiryView(id: string | undefined, key: ExpirySummary | undefined): Answer<ExpiryView> {
  const tab = useMarketView((view) => view.tab);
  return useDesk('markets.expiry', id && key ? expiryQuestion(id, key, tab) : null, MARKETS);
}

/** The same listing where the overlay has it, otherwise the one as far from its own date. */
function counterpart(overlay: TabProps['overlay'], chosen: ExpirySummary): ExpirySummary | undefined {
  const expiries = overlay?.overview[chosen.underlying === 'VIX' ? 'vixExpiries' : 'expiries'] ?? [];
  const same = ({ expiry, settlement, used }: ExpirySummary): boolean =>
    used > 0 && expiry === chosen.expiry && settlement === chosen.settlement;
  return expiries.find(same) ?? nearestExpiry(expiries, chosen.years);
}

function ExpiryFigures({ spot, summary }: { spot: number | null; summary: ExpirySummary }): ReactElement {
  const { underlying, years, forward, discount, used, inside, listed, extrapolated } = summary;
  const isVix = underlying === 'VIX';
  return (
    <div className="strip">
      <Figures>
        <Figure label={`${underlying} expiry`} value={expiryLabel(summary)} />
        <Figure label="Days" value={fixed(daysOf(years), 1)} />
        {!isVix && <Figure label="Spot" value={fixed(spot)} />}
        <Figure label={isVix ? 'Future' : 'Forward'} value={fixed(forward)} />
        <Figure label="Discount factor" value={fixed(discount, 4)} />
        <Figure label="At the money" value={fixed(summary.atmVol)} unit="%" />
        {!isVix && <Figure label="Variance swap" value={fixed(summary.varianceSwap)} unit="%" />}
        {!isVix && (
          <Figure
            label="Extrapolated"
            value={percent(extrapolated)}
            tone={(extrapolated ?? 0) > 0.1 ? 'warn' : undefined}
            hint="The share of the swap’s variance that lies beyond the quoted strikes"
          />
        )}
        <Figure
          label="Fit inside the spread"
          value={`${whole(inside)} of ${whole(used)}`}
          unit={`(${whole(listed)} listed)`}
          tone={inside < 0.95 * used ? 'warn' : undefined}
        />
        <Figure label="Error against mid" value={fixed(summary.rmse)} unit="points" hint="Root mean square" />
      </Figures>
    </div>
  );
}

/** The list of expiries, with the chosen one's figures and the caller's panels beside it. */
export function ByExpiry(props: TabProps & { children: (expiry: Expiry) => ReactNode }): ReactElement {
  const { market, overview, overlay, children } = props;
  const { expiries, chosen } = expiriesOf(overview, useMarketView());
  const answer = useExpiryView(market.id, chosen);
  const other = useExpiryView(overlay?.market.id, chosen && counterpart(overlay, chosen)).data;
  const neighbour = (
    label: string,
    keys: string,
    step: number,
  ): Parameters<typeof useCommands>[0][number] => {
    const next = chosen && expiries[expiries.indexOf(chosen) + step];
    return { label, keys, disabled: !next, run: () => next && chooseExpiry(next) };
  };
  useCommands([
    neighbour('Earlier expiry', 'alt+ArrowUp', -1),
    neighbour('Later expiry', 'alt+ArrowDown', 1),
  ]);
  if (!chosen) {
    return (
      <Empty
        title="This market has no option chain"
        action={<Button onClick={openFiles}>Open files…</Button>}
      >
        Open a chain of {overview.underlying} options for {shortDate(overview.date)} to see its quotes and
        smiles.
      </Empty>
    );
  }
  const families = overview.expiries.length > 0 && overview.vixExpiries.length > 0 && (
    <Segments
      name="Options on"
      options={{ index: overview.underlying, vix: 'VIX' }}
      value={chosen.underlying === 'VIX' ? 'vix' : 'index'}
      onChange={(family) => changeView({ vixOptions: family === 'vix' })}
    />
  );
  return (
    <Tiles columns="196px 1fr">
      <Panel title="Expiries" actions={families} flush>
        <div className="expiry-row expiry-head" aria-hidden>
          <span>Expiry</span>
          <span>Days</span>
          <span>ATM %</span>
        </div>
        <PickList name="Expiries" items={expiries} chosen={chosen} onChoose={chooseExpiry}>
          {(one) => (
            <div className={`expiry-row ${one.used > 0 ? '' : 'muted'}`}>
              <span>
                {shortDate(one.expiry)} <small className="muted">{one.settlement}</small>
              </span>
              <span>{whole(daysOf(one.years))}</span>
              <span>{fixed(one.atmVol)}</span>
            </div>
          )}
        </PickList>
      </Panel>
      <div className="stack">
        <ExpiryFigures spot={overview.spot} summary={answer.data?.summary ?? chosen} />
        <Answered query={answer} loading="Reading the expiry">
          {(view) =>
            children({
              view,
              stale: answer.stale,
              other: overlay &&
                other && { view: other, label: `${overlay.label}, ${shortDate(other.summary.expiry)}` },
            })
          }
        </Answered>
      </div>
    </Tiles>
  );
}
