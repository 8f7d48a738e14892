import { spawn, spawnSync, type SpawnOptions, type SpawnSyncOptions } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { clientOf, outputOf, type Call, type Outcome } from '#electron/desk/protocol.ts';
import type { Desk } from '#electron/desk/route-table.ts';
import { decode, encode } from '#electron/desk/wire.ts';

export const COMMAND = path.resolve('dist/voldesk.cjs');

/** Runs the built command. `json` is set when the arguments hold --json and something was printed. */
export function voldesk(args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    maxBuffer: 2 ** 30,
    ...options,
    encoding: 'utf8',
  });
  return { status, stdout, stderr, json: args.includes('--json') && stdout ? JSON.parse(stdout) : undefined };
}

/** The desk behind the address that `serve` printed, as its page reaches it. */
function deskAt(url: string) {
  const { origin, search } = new URL(url);
  const call: Call = async (name, input, { signal, onProgress } = {}) => {
    const response = await fetch(`${origin}/call${search}`, {
      method: 'POST',
      body: encode({ name, input }),
      signal,
    });
    let text = '';
    for await (const chunk of response.body!.pipeThrough(new TextDecoderStream())) {
      const lines = (text + chunk).split('\n');
      text = lines.pop()!;
      for (const message of lines.map(decode) as (Outcome | { progress: never })[]) {
        if (!('progress' in message)) return outputOf(message);
        onProgress?.(message.progress);
      }
    }
    throw new Error(`The server stopped. ${text}`);
  };
  return clientOf<Desk>(call);
}

/** Starts a program that prints the address of a desk, such as `voldesk serve`. */
export async function startProgram([program, ...args]: string[], options: SpawnOptions = {}) {
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => /http:[^\s"]+/.exec(line)?.forEach(resolve));
    void exited.then(() => reject(new Error(`No desk was served: ${errors}`)));
  });
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    await exited;
  };
  return { url, desk: deskAt(url), stop, pid: child.pid!, errors: () => errors };
}

export const serveLine = (workspace: string, command = COMMAND) => [
  process.execPath,
  command,
  'serve',
  '--workspace',
  workspace,
];

/** Starts `voldesk serve` on a free port. */
export const startServer = (workspace: string) => startProgram(serveLine(workspace));
