import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';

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

/** Starts `voldesk serve` on a free port. */
export async function startServer(workspace: string, command = COMMAND) {
  const child = spawn(process.execPath, [command, 'serve', '--workspace', workspace, '--json'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    await exited;
  };
  return { url: JSON.parse(line).url as string, stop };
}
