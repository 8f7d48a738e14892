import { ipcMain, type BrowserWindow } from 'electron';
import * as z from 'zod';
import { Refusal } from '#core/refusal.ts';
import { Channel, type BridgeEvent } from '#electron/desk/bridge.ts';
import { namedBytes } from '#electron/desk/files.ts';
import type { OpenDesk } from '#electron/desk/open.ts';
import { outcomeOf } from '#electron/desk/protocol.ts';
import { pickFiles, saveAs } from './dialogs.ts';
import { PAGE_URL } from './security.ts';

const request = z.object({ id: z.int(), name: z.string().max(200), input: z.unknown().optional() });

export function tell(window: BrowserWindow, event: BridgeEvent): void {
  if (!window.isDestroyed()) window.webContents.send(Channel.event, event);
}

/** Carries the desk over IPC to this one window. */
export function connect(window: BrowserWindow, desk: OpenDesk): void {
  const contents = window.webContents;
  const running = new Map<number, AbortController>();

  function handle<Payload>(
    channel: string,
    schema: z.ZodType<Payload>,
    answer: (payload: Payload) => unknown,
  ): void {
    ipcMain.handle(channel, ({ sender, senderFrame }, payload: unknown) =>
      outcomeOf(() => {
        if (
          sender !== contents ||
          senderFrame !== contents.mainFrame ||
          !senderFrame.url.startsWith(PAGE_URL)
        ) {
          throw new Refusal('The desk answers only its own window.');
        }
        const parsed = schema.safeParse(payload);
        if (!parsed.success) throw new Refusal(`The message ${channel} is malformed. Reload the window.`);
        return answer(parsed.data);
      }),
    );
  }

  handle(Channel.call, request, async ({ id, name, input }) => {
    const cancel = new AbortController();
    running.set(id, cancel);
    try {
      return await desk.call(name, input, {
        signal: cancel.signal,
        onProgress: (update) => tell(window, { kind: 'progress', id, update }),
      });
    } finally {
      if (running.get(id) === cancel) running.delete(id);
    }
  });
  handle(Channel.cancel, z.int(), (id) => running.get(id)?.abort());
  handle(Channel.pickFiles, z.boolean(), (remember) =>
    pickFiles(window, remember ? desk.workspace : undefined),
  );
  handle(Channel.saveFile, namedBytes, (file) => saveAs(window, file));

  // After a reload nobody waits for the old page's answers.
  contents.on('did-navigate', () => running.forEach((cancel) => cancel.abort()));
  desk.workspace.onChange((change) => tell(window, { kind: 'change', change }));
}
