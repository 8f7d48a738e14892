import type { ScreenName } from '../shared/navigation.ts';
import { deferred, type Deferred } from '../shared/deferred.tsx';

export const screens: Record<ScreenName, Deferred<object> & { label: string }> = {
  market: {
    label: 'Market',
    ...deferred(async () => (await import('../market/MarketScreen.tsx')).MarketScreen),
  },
  pricer: {
    label: 'Pricer',
    ...deferred(async () => (await import('../pricer/PricerScreen.tsx')).PricerScreen),
  },
  calibration: {
    label: 'Calibration',
    ...deferred(async () => (await import('../calibration/CalibrationScreen.tsx')).CalibrationScreen),
  },
  book: { label: 'Book', ...deferred(async () => (await import('../book/BookScreen.tsx')).BookScreen) },
  history: {
    label: 'History',
    ...deferred(async () => (await import('../history/HistoryScreen.tsx')).HistoryScreen),
  },
};
