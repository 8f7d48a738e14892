import { create } from 'zustand';
import type { SCREENS } from '#electron/desk/bridge.ts';
import { remember } from './memory.ts';

export type ScreenName = (typeof SCREENS)[number];

export const useScreen = create<ScreenName>(() => 'market');

export function navigate(screen: ScreenName): void {
  useScreen.setState(screen, true);
  remember('screen', screen);
}
