import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium, expect, test } from '@playwright/test';
import { voldesk } from '../support/command.ts';
import { callBridge, electronFlags } from './hosts.ts';
import { calibrate, goTo, settled } from './screen.ts';

const [OFF, ON] = ['0', '1'].map((digit) => digit.charCodeAt(0));

/** The Linux directory that electron-builder.yml describes, around the runtime under test. */
function buildPackage(folder: string) {
  const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH!;
  const version = readFileSync(path.join(runtime, 'version'), 'utf8').trim().replace(/^v/, '');
  const config = readFileSync('electron-builder.yml', 'utf8');
  const file = path.join(folder, 'electron-builder.yml');
  // This fuse came with Electron 29.
  writeFileSync(
    file,
    parseInt(version) < 29 ? config.replace(/^ +grantFileProtocolExtraPrivileges.*$/m, '') : config,
  );
  const settings = { electronDist: runtime, electronVersion: version, 'directories.output': folder };
  const flags = Object.entries(settings).map(([name, value]) => `-c.${name}=${value}`);
  const env = { ...process.env, NO_UPDATE_NOTIFIER: '1' };
  execFileSync(
    process.execPath,
    ['node_modules/electron-builder/cli.js', '--linux', '--dir', '--publish=never', '-c', file, ...flags],
    { env },
  );
  return path.join(folder, 'linux-unpacked', 'voldesk');
}

// The fuses shut Node's inspector, through which Playwright drives Electron, so it drives the page alone.
test('the packaged application prices, calibrates and writes a PDF', { tag: '@electron' }, async () => {
  test.setTimeout(400_000);
  const folder = mkdtempSync(path.join(tmpdir(), 'voldesk-package-'));
  const program = buildPackage(folder);
  expect(await getCurrentFuseWire(program)).toMatchObject({
    [FuseV1Options.RunAsNode]: OFF,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: OFF,
    [FuseV1Options.EnableNodeCliInspectArguments]: OFF,
    [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: ON,
    [FuseV1Options.OnlyLoadAppFromAsar]: ON,
  });

  const env = { ...process.env, VOLDESK_WORKSPACE: path.join(folder, 'workspace') };
  const child = spawn(program, ['--remote-debugging-port=0', ...electronFlags(folder)], {
    cwd: folder,
    env,
    detached: true,
  });
  const exited = once(child, 'exit');
  try {
    const address = await new Promise<string>((resolve) => {
      createInterface(child.stderr).on('line', (line) => /ws:\S+/.exec(line)?.forEach(resolve));
    });
    const [context] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts();
    await expect.poll(() => context.pages().length).toBe(1);
    const [page] = context.pages();
    await settled(page);

    const trade = {
      id: 'T',
      product: 'variance-swap',
      maturity: '2025-09-19',
      strike: 20,
      vegaNotional: 1e5,
    };
    const basis = { marketId: 'demo-2025-03-04' };
    voldesk(['demo', folder]);
    const market = ['spx.csv', 'rates.csv'].flatMap((name) => ['--market', name]);
    writeFileSync(path.join(folder, 'trade.json'), JSON.stringify(trade));
    const [{ fairStrike }] = voldesk(['price', 'trade.json', ...market, '--json'], { cwd: folder }).json
      .results;
    expect(await callBridge(page, 'pricing.price', { basis, trades: [trade], greeks: false })).toMatchObject({
      output: [{ fairStrike: expect.closeTo(fairStrike, 6) }],
    });

    // This calibration runs on the WebAssembly kernels, and the PDF on the libraries and font beside the worker.
    await goTo(page, 'Calibration');
    await calibrate(page, 'Cont–Kokholm');
    const report = { kind: 'report', basis, trade: { ...trade, counterparty: '東京' } };
    expect(Object.keys(await callBridge(page, 'documents.write', report))).toEqual(['output']);
  } finally {
    process.kill(-child.pid!, 'SIGKILL');
    await exited;
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
});
