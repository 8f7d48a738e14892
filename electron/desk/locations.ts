import { homedir } from 'node:os';
import path from 'node:path';

/** A file of the build, which lies beside the running bundle. */
export const builtFile = (name: string): string => path.join(__dirname, name);

/** Threads cannot start from inside a packaged application's archive, so their script is unpacked beside it. */
export const workerScript = (): string =>
  builtFile('worker.cjs').replace(/app\.asar(?=[\\/])/, 'app.asar.unpacked');

function applicationData(): string {
  if (process.platform === 'win32') return process.env.APPDATA || path.join(homedir(), 'AppData', 'Roaming');
  if (process.platform === 'darwin') return path.join(homedir(), 'Library', 'Application Support');
  return process.env.XDG_CONFIG_HOME || path.join(homedir(), '.config');
}

/** The window and the command share this folder. */
export const workspaceFolder = (given = process.env.VOLDESK_WORKSPACE): string =>
  path.resolve(given || path.join(applicationData(), 'voldesk', 'workspace'));
