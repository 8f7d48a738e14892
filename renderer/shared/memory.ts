import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { LAYOUT } from '#electron/desk/bridge.ts';
import { desk } from '../desk/client.ts';

/** Small conveniences of the window, such as the open tab and column widths, kept as one document. */
let kept: Record<string, unknown> = {};

export async function loadMemory(): Promise<object> {
  const stored = await desk.state.get({ key: LAYOUT });
  if (typeof stored === 'object') kept = { ...stored };
  return kept;
}

export const recall = <Value>(key: string): Value | undefined =>
  (kept[key] ?? undefined) as Value | undefined;

export function remember(key: string, value: unknown): void {
  kept = { ...kept, [key]: value };
  // A layout that cannot be saved still holds until the window closes, and is not worth a notice.
  desk.state.set({ key: LAYOUT, value: kept }).catch(() => undefined);
}

/** A store whose plain data survives a restart. Call it in a screen's code, which loads after the memory. */
export function rememberedStore<State extends object>(
  key: string,
  initial: State,
): UseBoundStore<StoreApi<State>> {
  const store = create<State>(() => ({ ...initial, ...recall<State>(key) }));
  store.subscribe((state) => remember(key, state));
  return store;
}
