import type { ReactElement } from 'react';
import { withCommas } from '#core/formats/limits.ts';
import { TRADE_COLUMNS } from '#core/formats/trades/columns.ts';
import type { Trade } from '#core/products/trade.ts';
import { fixed } from '../shared/format.ts';

const SHOWN = 100;

/** The trades as they will be saved. */
export function Trades({ trades }: { trades: readonly Trade[] }): ReactElement {
  const shown = trades.slice(0, SHOWN);
  const columns = TRADE_COLUMNS.filter(({ cell }) => shown.some((trade) => cell(trade) !== undefined));
  return (
    <div className="import-table" role="region" aria-label="Trades" tabIndex={0}>
      <table>
        {trades.length > SHOWN && (
          <caption>
            The first {SHOWN} of {withCommas(trades.length)}
          </caption>
        )}
        <thead>
          <tr>
            {columns.map(({ heading, decimals }) => (
              <th key={heading} scope="col" data-number={decimals}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((trade, index) => (
            <tr key={index}>
              {columns.map(({ heading, cell, decimals }) => {
                const value = cell(trade);
                return (
                  <td key={heading} data-number={decimals}>
                    {typeof value === 'number' ? fixed(value, decimals ?? 0) : value}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
