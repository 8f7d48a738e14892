import type { ReactElement, ReactNode } from 'react';
import { NeedsMarket } from '../shared/NeedsMarket.tsx';
import { Tiles } from '../shared/Panel.tsx';
import { useSessions, type MarketSummary } from '../shared/selection.ts';
import { Answered } from '../shared/states.tsx';
import './calibration.css';
import { usePlan } from './draft.ts';
import { Launcher } from './Launcher.tsx';
import { SessionList } from './SessionList.tsx';
import { SessionView } from './SessionView.tsx';
import { Setup } from './Setup.tsx';
import { useCalibrationView } from './state.ts';

function Calibration({ market }: { market: MarketSummary }): ReactElement {
  const { editing, sessionId } = useCalibrationView();
  const sessions = useSessions();
  const plan = usePlan(market.id);
  return (
    <Answered query={sessions} loading="Opening the sessions">
      {(saved) => {
        const shown = editing ? undefined : (saved.find(({ id }) => id === sessionId) ?? saved.at(0));
        return (
          <Tiles columns="284px 1fr">
            <Tiles rows="auto 1fr">
              <Launcher market={market} plan={plan} sessions={saved} editing={!shown} />
              <SessionList sessions={saved} chosen={shown} />
            </Tiles>
            <div className="stack">
              {shown ? (
                <SessionView key={shown.id} id={shown.id} sessions={saved} />
              ) : (
                <Setup market={market} plan={plan} />
              )}
            </div>
          </Tiles>
        );
      }}
    </Answered>
  );
}

export function CalibrationScreen(): ReactNode {
  return <NeedsMarket>{(market) => <Calibration market={market} />}</NeedsMarket>;
}
