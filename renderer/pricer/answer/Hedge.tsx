import type { ReactElement } from 'react';
import { money } from '#core/formats/documents/valuation-text.ts';
import type { HedgeOrder } from '#core/pricing/details.ts';
import { Figure, Figures } from '../../shared/Figures.tsx';
import { level, whole } from '../../shared/format.ts';
import { numberColumn, textColumn } from '../../shared/grid/columns.ts';
import { DataGrid } from '../../shared/grid/DataGrid.tsx';
import { Empty } from '../../shared/states.tsx';
import type { Quote } from '../quote.ts';
import { Awaited } from './Awaited.tsx';

const KINDS = { call: 'call', put: 'put', 'vix-future': 'future' };

const COLUMNS = [
  textColumn<HedgeOrder>('Side', ({ contracts }) => (contracts < 0 ? 'Sell' : 'Buy'), {
    minWidth: 40,
    flex: 0.5,
  }),
  numberColumn<HedgeOrder>('Contracts', ({ contracts }) => Math.abs(contracts), 0, { minWidth: 68 }),
  textColumn<HedgeOrder>('Instrument', (order) => `${order.underlying} ${KINDS[order.instrument]}`, {
    minWidth: 80,
  }),
  textColumn<HedgeOrder>('Expiry', ({ expiry, settlement }) => `${expiry} ${settlement}`, { minWidth: 120 }),
  numberColumn<HedgeOrder>('Strike', ({ strike }) => strike, level),
  numberColumn<HedgeOrder>('Price', ({ price }) => price, 2),
  numberColumn<HedgeOrder>('Cost', ({ cost }) => cost, 0, { minWidth: 78 }),
];

/** The orders that replicate the trade, in listed strikes and whole contracts. */
export function Hedge({ quote: { details, valuation } }: { quote: Quote }): ReactElement {
  const currency = valuation?.currency;
  return (
    <div className="view later" aria-busy={details.stale}>
      <Awaited answer={details}>
        {({ hedge }) =>
          hedge ? (
            <>
              <div className="view-head">
                <Figures>
                  <Figure
                    label="Cost at the touch"
                    value={money(hedge.cost)}
                    unit={currency}
                    hint="Buying at the ask and selling at the bid"
                  />
                  <Figure label="Cost at mid" value={money(hedge.midCost)} unit={currency} />
                  <Figure label="Orders" value={whole(hedge.orders.length)} />
                  <Figure label="Multiplier" value={whole(hedge.multiplier)} />
                </Figures>
                {hedge.notes.length > 0 && <p className="prose">{hedge.notes.join(' ')}</p>}
              </div>
              <DataGrid
                name="Hedge orders"
                rows={hedge.orders}
                columns={COLUMNS}
                empty="No order reaches one whole contract"
              />
            </>
          ) : (
            <Empty title="No hedge in listed options">
              An order list needs a live trade that a fixed portfolio of this market’s quoted options
              replicates. With the joint model chosen, the tab Joint hedge gives one for any trade.
            </Empty>
          )
        }
      </Awaited>
    </div>
  );
}
