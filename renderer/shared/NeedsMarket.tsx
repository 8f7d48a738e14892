import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { openFiles } from './files.ts';
import { useMarket, useMarkets, type MarketSummary } from './selection.ts';
import { Answered, Empty } from './states.tsx';

/** Shows its children once there is a market, and until then how to get one. */
export function NeedsMarket({ children }: { children: (market: MarketSummary) => ReactNode }): ReactNode {
  const [markets, market] = [useMarkets(), useMarket()];
  if (market) return children(market);
  return (
    <Answered query={markets} loading="Opening the workspace">
      {() => (
        <Empty title="No market yet" action={<Button onClick={openFiles}>Open files…</Button>}>
          Open an option chain, drop one on this window, or paste its cells from a spreadsheet.
        </Empty>
      )}
    </Answered>
  );
}
