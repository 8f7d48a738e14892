// `npm start`: opens the window, or serves the same desk on loopback where no window can be had.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { installAndBuild, root } from './prepare.mjs';

const DOWNLOAD_LIMIT_MS = 300_000;
/** Electron that ends badly this soon never showed a window: a library, its sandbox or the display failed. */
const START_LIMIT_MS = 10_000;

/** Asking the package for its binary downloads it on first use. */
function findElectron() {
  const ask = 'const binary = require("electron"); console.log(`\\n${binary}`)';
  const { status, stdout } = spawnSync(process.execPath, ['-e', ask], {
    cwd: root,
    encoding: 'utf8',
    timeout: DOWNLOAD_LIMIT_MS,
  });
  const binary = status === 0 ? stdout.trim().split('\n').at(-1) : '';
  return existsSync(binary) ? binary : undefined;
}

let stopped = false;

/** Resolves with the exit status, which is null if the program crashed or could not run. */
async function launch(command, args) {
  // Editors built on Electron set this in their terminals, and it would turn ours into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(command, args, { cwd: root, stdio: 'inherit', env });
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      stopped = true;
      child.kill(signal);
    });
  }
  const [status] = await once(child, 'exit').catch(() => [null]);
  return status;
}

/** Returns only if there is no window, with the reason. */
async function openWindow() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return 'There is no display';
  }
  const electron = findElectron();
  if (!electron) return "Electron's binary could not be downloaded";
  // Chromium will not start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const started = performance.now();
  const status = await launch(electron, [root, ...flags, ...process.argv.slice(2)]);
  if (status === 0 || stopped) process.exit(0);
  if (performance.now() - started > START_LIMIT_MS) process.exit(status ?? 1);
  return 'Electron could not open a window';
}

installAndBuild();
console.error(`${await openWindow()}, so the desk is served to your browser instead.`);
process.exitCode = (await launch(process.execPath, ['dist/voldesk.cjs', 'serve'])) ?? 1;
