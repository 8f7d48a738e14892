import type { Progress } from '#core/run.ts';
import type { NamedBytes } from './files.ts';
import type { Change, Outcome } from './protocol.ts';

export const SCREENS = ['market', 'pricer', 'calibration', 'book', 'history'] as const;

/** What a native menu asks of the window. */
export type MenuCommand =
  | { readonly command: 'open' | 'export-workspace' | 'import-workspace' | 'palette' | 'toggle-theme' }
  | { readonly command: 'open-recent'; readonly id: string }
  | { readonly command: 'screen'; readonly screen: (typeof SCREENS)[number] };

export type BridgeEvent =
  | { readonly kind: 'progress'; readonly id: number; readonly update: Progress }
  | { readonly kind: 'change'; readonly change: Change }
  | { readonly kind: 'menu'; readonly menu: MenuCommand };

/** All that the preload script gives the page. */
export interface Bridge {
  /** Text is the outcome as JSON. */
  call(id: number, name: string, input: unknown): Promise<Outcome | string>;
  cancel(id: number): void;
  pickFiles(remember: boolean): Promise<Outcome>;
  saveFile(file: NamedBytes): Promise<Outcome>;
  listen(listener: (event: BridgeEvent) => void): void;
}

export const Channel = {
  call: 'desk:call',
  cancel: 'desk:cancel',
  pickFiles: 'desk:pick-files',
  saveFile: 'desk:save-file',
  event: 'desk:event',
} as const;

/** The key of the state in which the page keeps its layout. */
export const LAYOUT = 'layout';

/** The screen that was open when that state was saved. */
export const lastScreen = (layout: unknown): (typeof SCREENS)[number] =>
  SCREENS.find((name) => name === (layout as { screen?: unknown } | null | undefined)?.screen) ?? 'market';

/** The market that the settings name, or else the newest. */
export const chosenMarket = <Market extends { readonly id: string }>(
  markets: readonly Market[] | undefined,
  marketId: string | null,
): Market | undefined => markets?.find(({ id }) => id === marketId) ?? markets?.at(-1);
