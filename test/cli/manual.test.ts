/** Runs what the manual prints: each page's `voldesk` blocks, in order, in a folder written by `voldesk demo`. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMAND, startProgram, voldesk } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';
import { blocksOf, PAGES } from '../support/manual.ts';

// What installs or builds is run by the tests in test/install.
const commandsOf = (page: string) =>
  blocksOf(page, /^(sh|bash)$/)
    .map((block) => block.replace(/^(npm|git) .*$/gm, ''))
    .filter((block) => /^(npx )?voldesk /m.test(block))
    .map((block) => block.replace(/^npx voldesk /gm, 'voldesk '));

describe.skipIf(process.platform === 'win32')('the commands printed in', () => {
  it.each(PAGES.filter((page) => commandsOf(page).length > 0))('%s', { timeout: 600_000 }, async (page) => {
    const [cwd, bin] = [scratchFolder(), scratchFolder()];
    voldesk(['demo', cwd]);
    writeFileSync(path.join(bin, 'voldesk'), `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, {
      mode: 0o755,
    });
    const env = {
      ...process.env,
      PATH: `${bin}:${process.env.PATH}`,
      VOLDESK_WORKSPACE: path.join(bin, 'workspace'),
    };
    const serving = /^voldesk serve.*$/gm;
    const script = commandsOf(page).join('\n');
    const { status, stdout, stderr } = spawnSync('bash', ['-exc', script.replace(serving, '')], {
      cwd,
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    expect(status, stderr).toBe(0);
    expect(stdout).not.toMatch(/\b(NaN|Infinity|undefined)\b/);
    for (const line of script.match(serving) ?? []) {
      const server = await startProgram(['bash', '-c', `exec ${line}`], { cwd, env });
      expect(await server.desk.markets.list().finally(() => server.stop())).not.toEqual([]);
    }
  });
});

it('every link in the manual leads to a file', () => {
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!\w+:|#)([^)#\s]+)/g)]
      .filter(([, target]) => !existsSync(path.join(path.dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});
