import type { Trade } from '#core/products/trade.ts';
import { navigate } from '../shared/navigation.ts';
import { editSavedTrade } from './draft.ts';

/** Goes to the Pricer with a saved trade on its term sheet. */
export function openInPricer(trade: Trade): void {
  editSavedTrade(trade);
  navigate('pricer');
}
