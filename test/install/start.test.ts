import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startProgram } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';
import { expectDesk } from './checks.ts';
import { env, succeed } from './project.ts';

describe('npm start', () => {
  it('installs and builds a bare clone, and serves the desk where there is no window', async () => {
    const folder = scratchFolder();
    succeed('.', 'git', 'clone', '--quiet', '.', path.join(folder, 'clone'));
    // The runtime is named, and missing, so that nothing is downloaded.
    const bare = {
      ...env,
      WAYLAND_DISPLAY: '',
      VOLDESK_WORKSPACE: path.join(folder, 'workspace'),
      ELECTRON_OVERRIDE_DIST_PATH: folder,
    };
    for (const [DISPLAY, reason] of [
      ['', 'There is no display'],
      ['unused', "Electron's binary could not be downloaded"],
    ]) {
      const server = await startProgram(['npm', 'start'], {
        cwd: path.join(folder, 'clone'),
        env: { ...bare, DISPLAY },
        detached: true,
      });
      // To the whole group, as Ctrl-C would.
      onTestFinished(() => void process.kill(-server.pid, 'SIGINT'));
      await expectDesk(server.url);
      expect(await server.desk.markets.list()).toHaveLength(2);
      expect(server.errors()).toContain(`${reason}, so the desk is served to your browser instead.\n`);
      expect(server.errors().includes('Installing')).toBe(DISPLAY === '');
    }
  });
});
