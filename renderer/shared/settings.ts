import { create } from 'zustand';
import type { Settings } from '#electron/desk/collections/settings.ts';
import { desk } from '../desk/client.ts';
import { notifyFailure } from './notices.ts';

export const useSettings = create<Settings>(() => ({
  theme: 'dark',
  firmName: '',
  marketId: null,
  sessionId: null,
}));

export async function loadSettings(): Promise<void> {
  useSettings.setState(await desk.settings.get());
}

/** Takes effect at once, and holds for this run even if it cannot be saved. */
export function changeSettings(change: Partial<Settings>): void {
  useSettings.setState(change);
  desk.settings.update(change).catch(notifyFailure);
}
