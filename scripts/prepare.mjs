// What `npm start` and `npm test` do first on a bare clone. It may import no package: none is there yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

export const root = path.dirname(import.meta.dirname);

/** Runs a command in the checkout, with its output shown. True if it succeeded. */
export const run = (command, args, options) =>
  spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options }).status === 0;

export function stop(sentence) {
  console.error(sentence);
  process.exit(1);
}

function isInstalled() {
  const read = (...parts) => JSON.parse(readFileSync(path.join(root, ...parts), 'utf8'));
  // npm writes this file last, so an install that was cut short has none.
  if (!existsSync(path.join(root, 'node_modules', '.package-lock.json'))) return false;
  const installed = read('node_modules', '.package-lock.json').packages;
  return Object.entries(read('package-lock.json').packages).every(
    ([name, { version, optional }]) => name === '' || optional || installed[name]?.version === version,
  );
}

export function installAndBuild() {
  if (!isInstalled()) {
    const install = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
    console.error('Installing the packages…');
    // On Windows npm is a batch file, which only a shell runs.
    if (!run(install, [], { shell: true }))
      stop('The packages could not be installed. Run `npm ci` to see why.');
  }
  if (!run(process.execPath, ['scripts/build.mjs'])) stop('The build failed.');
}
