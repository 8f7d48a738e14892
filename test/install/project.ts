import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from '../support/desk.ts';

/** Without what `npm run` adds, which would point a nested npm back at this checkout. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_ENV)/.test(name),
  ),
);

/** Runs a program that must succeed, and returns what it printed. */
export function succeed(cwd: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

export function pack(folder: string) {
  const destination = scratchFolder();
  succeed(folder, 'npm', 'pack', '--pack-destination', destination);
  return path.join(destination, readdirSync(destination)[0]);
}

/** A user's own project, outside the checkout, with one package installed. */
export function projectWith(source: string) {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }');
  succeed(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  return folder;
}
