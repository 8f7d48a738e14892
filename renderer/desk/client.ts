import type { Bridge, BridgeEvent, MenuCommand } from '#electron/desk/bridge.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import { clientOf, type Change } from '#electron/desk/protocol.ts';
import type { Desk } from '#electron/desk/route-table.ts';
import { readBrowserFiles } from './browser-files.ts';
import { httpTransport } from './http-transport.ts';
import { ipcTransport } from './ipc-transport.ts';

const listeners = new Set<(event: BridgeEvent) => void>();
const announce = (event: BridgeEvent): void => listeners.forEach((listener) => listener(event));

function listen(listener: (event: BridgeEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

const { voldesk: bridge } = window as { voldesk?: Bridge };
const transport = bridge ? ipcTransport(bridge, announce) : httpTransport(announce);

/** A refused request rejects with a Refusal, a cancelled one with an error named AbortError. */
export const desk = clientOf<Desk>(transport.call);

/** What differs between the window and a browser. Each `on…` returns the function that stops listening. */
export const host = {
  /** True in the window, whose native menu owns the shortcuts for its commands. */
  hasMenu: bridge !== undefined,
  /** Empty when the user cancels. */
  pickFiles: ({ remember = true } = {}): Promise<NamedBytes[]> => transport.pickFiles(remember),
  /** Reads dropped or pasted files, and adds them to the recent list. */
  readFiles: (files: Iterable<File>): Promise<NamedBytes[]> => readBrowserFiles(files, transport.call),
  /** False when the user cancels. */
  saveFile: transport.saveFile,
  onChange: (listener: (change: Change) => void): (() => void) =>
    listen((event) => event.kind === 'change' && listener(event.change)),
  onMenu: (listener: (menu: MenuCommand) => void): (() => void) =>
    listen((event) => event.kind === 'menu' && listener(event.menu)),
};
