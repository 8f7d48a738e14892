import type { Bridge } from '#electron/desk/bridge.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import { cancelled, outputOf, type CallOptions, type Outcome } from '#electron/desk/protocol.ts';
import type { Announce, Transport } from './transport.ts';

export function ipcTransport(bridge: Bridge, announce: Announce): Transport {
  const running = new Map<number, CallOptions>();
  let lastId = 0;
  bridge.listen((event) => {
    if (event.kind === 'progress') running.get(event.id)?.onProgress?.(event.update);
    else announce(event);
  });

  async function call(name: string, input: unknown, options: CallOptions = {}): Promise<unknown> {
    const { signal } = options;
    if (signal?.aborted) throw cancelled();
    const id = (lastId += 1);
    const cancel = (): void => bridge.cancel(id);
    running.set(id, options);
    signal?.addEventListener('abort', cancel);
    try {
      const outcome = await bridge.call(id, name, input);
      if (signal?.aborted) throw cancelled();
      return outputOf(typeof outcome === 'string' ? (JSON.parse(outcome) as Outcome) : outcome);
    } finally {
      running.delete(id);
      signal?.removeEventListener('abort', cancel);
    }
  }

  return {
    call,
    pickFiles: async (remember) => outputOf(await bridge.pickFiles(remember)) as NamedBytes[],
    saveFile: async (file) => outputOf(await bridge.saveFile(file)) as boolean,
  };
}
