import { Modal, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { PRODUCT_NAMES, type Trade } from '#core/products/trade.ts';
import { counted, shortDate } from '../../shared/format.ts';
import { useDesk } from '../../shared/queries.ts';
import { Answered } from '../../shared/states.tsx';
import { editSavedTrade } from '../draft.ts';

const describe = ({ product, maturity, counterparty }: Trade): string =>
  [PRODUCT_NAMES[product], maturity && shortDate(maturity), counterparty].filter(Boolean).join(' · ');

/** Finds a saved trade and puts it on the term sheet. Enter takes the first. */
export function OpenTrade({ onClose }: { onClose: () => void }): ReactElement {
  const [text, setText] = useState('');
  const found = useDesk('trades.search', { text }, { topics: ['trades'] });
  const open = (trade: Trade | undefined): void => {
    if (!trade) return;
    editSavedTrade(trade);
    onClose();
  };
  return (
    <Modal opened title="Open a saved trade" size="lg" onClose={onClose}>
      <TextInput
        aria-label="Search the book"
        placeholder="Name, product, underlying, counterparty or book"
        data-autofocus
        maxLength={200}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={({ key }) => key === 'Enter' && !found.stale && open(found.data?.trades[0])}
      />
      <Answered query={found}>
        {({ count, trades }) => (
          <>
            <div className="trade-list">
              {trades.map((trade) => (
                <button key={trade.id} type="button" onClick={() => open(trade)}>
                  <b>{trade.id}</b>
                  <span>{describe(trade)}</span>
                </button>
              ))}
            </div>
            <p className="prose">
              {count > trades.length && `The newest ${trades.length} of `}
              {counted(count, 'trade')}
            </p>
          </>
        )}
      </Answered>
    </Modal>
  );
}
