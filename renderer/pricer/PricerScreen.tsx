import { memo, useDeferredValue, type ReactElement } from 'react';
import type { SymbolLevels } from '#electron/desk/jobs/pricing.ts';
import { NeedsMarket } from '../shared/NeedsMarket.tsx';
import { useDesk } from '../shared/queries.ts';
import type { MarketSummary } from '../shared/selection.ts';
import { Answered } from '../shared/states.tsx';
import { Breakdown } from './answer/Breakdown.tsx';
import { Charts } from './answer/Charts.tsx';
import { Headline } from './answer/Headline.tsx';
import { Methods } from './answer/Methods.tsx';
import { PRICE_SOURCES } from './asking.ts';
import { SheetPanel } from './form/SheetPanel.tsx';
import { useQuote, type Quote } from './quote.ts';
import './pricer.css';

const Below = memo(function Below({ quote }: { quote: Quote }): ReactElement {
  return (
    <div className="pricer-below">
      <div className="stack">
        <Methods quote={quote} />
        <Charts quote={quote} />
      </div>
      <Breakdown quote={quote} />
    </div>
  );
});

/** Follows the form and the price, so that neither waits for the panels beneath. */
const Later = ({ quote }: { quote: Quote }): ReactElement => <Below quote={useDeferredValue(quote)} />;

function Pricer({ market, symbols }: { market: MarketSummary; symbols: SymbolLevels[] }): ReactElement {
  const quote = useQuote(market, symbols);
  return (
    <div className="pricer">
      <SheetPanel quote={quote} />
      <div className="stack">
        <Headline quote={quote} />
        <Later quote={quote} />
      </div>
    </div>
  );
}

function OnMarket({ market }: { market: MarketSummary }): ReactElement {
  const symbols = useDesk('pricing.levels', { marketId: market.id }, PRICE_SOURCES);
  return (
    <Answered query={symbols} loading="Reading the market">
      {(data) => <Pricer market={market} symbols={data} />}
    </Answered>
  );
}

export function PricerScreen(): ReactElement {
  return <NeedsMarket>{(market) => <OnMarket market={market} />}</NeedsMarket>;
}
