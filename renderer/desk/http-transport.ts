import { Refusal } from '#core/refusal.ts';
import type { Progress } from '#core/run.ts';
import { cancelled, outputOf, type CallOptions, type Change, type Outcome } from '#electron/desk/protocol.ts';
import { decode, encode } from '#electron/desk/wire.ts';
import { chooseFiles, download, readBrowserFiles } from './browser-files.ts';
import type { Announce, Transport } from './transport.ts';

const GONE = 'The desk does not answer. Start `voldesk serve` again and open the address that it prints.';

/** The server streams one message a line. */
async function* messages(response: Response): AsyncGenerator {
  if (!response.ok || !response.body) throw new Refusal(await response.text());
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let partial = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split('\n');
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? '';
    yield* lines.map(decode);
  }
}

export function httpTransport(announce: Announce): Transport {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const headers = { authorization: `Bearer ${token}` };

  async function exchange(name: string, input: unknown, options: CallOptions): Promise<Outcome> {
    const request = { method: 'POST', headers, body: encode({ name, input }), signal: options.signal };
    let outcome: Outcome | undefined;
    for await (const message of messages(await fetch('/call', request))) {
      const reply = message as Outcome | { progress: Progress };
      if ('progress' in reply) options.onProgress?.(reply.progress);
      else outcome = reply;
    }
    if (!outcome) throw new Refusal(GONE);
    return outcome;
  }

  async function call(name: string, input: unknown, options: CallOptions = {}): Promise<unknown> {
    const outcome = await exchange(name, input, options).catch((error: unknown) => {
      if (options.signal?.aborted) throw cancelled();
      throw error instanceof Refusal ? error : new Refusal(GONE);
    });
    return outputOf(outcome);
  }

  const changes = new EventSource(`/changes?token=${encodeURIComponent(token)}`);
  changes.addEventListener('message', ({ data }: MessageEvent<string>) => {
    announce({ kind: 'change', change: decode(data) as Change });
  });

  return {
    call,
    pickFiles: async (remember) => readBrowserFiles(await chooseFiles(), remember ? call : undefined),
    saveFile: download,
  };
}
