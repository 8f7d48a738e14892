import { settings, type Settings } from './collections/settings.ts';
import type { Workspace } from './workspace/workspace.ts';

const ID = 'desk';
const DEFAULTS: Settings = { theme: 'dark', firmName: '', marketId: null, sessionId: null };

export const readSettings = async (workspace: Workspace): Promise<Settings> =>
  (await workspace.of(settings).find(ID)) ?? DEFAULTS;

export function changeSettings(workspace: Workspace, change: Partial<Settings>): Promise<Settings> {
  const given = Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
  return workspace.of(settings).update(ID, (old) => ({ ...old, ...given }), { initial: DEFAULTS });
}
