import { SCREENS } from '#electron/desk/bridge.ts';
import { loadMemory, recall } from '../shared/memory.ts';
import { useScreen } from '../shared/navigation.ts';
import { notifyFailure } from '../shared/notices.ts';
import { loadSettings } from '../shared/settings.ts';
import { screens } from './screens.ts';

/** Reads what the first paint needs. The window opens even if the workspace does not. */
export async function start(): Promise<void> {
  await Promise.all([loadSettings().catch(notifyFailure), openLastScreen()]);
}

async function openLastScreen(): Promise<void> {
  await loadMemory().catch(notifyFailure);
  const screen = SCREENS.find((name) => name === recall('screen')) ?? useScreen.getState();
  useScreen.setState(screen, true);
  await screens[screen].load().catch(notifyFailure);
}
