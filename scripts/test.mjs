// `npm test`: installs what is missing, builds, and runs the unit and the end-to-end tests.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { findChromium } from './browser.mjs';
import { installAndBuild, run, stop } from './prepare.mjs';

const PLAYWRIGHT = 'node_modules/@playwright/test/cli.js';
const VITEST = 'node_modules/vitest/vitest.mjs';

async function installBrowser() {
  const { chromium } = await import('@playwright/test');
  if (findChromium() || existsSync(chromium.executablePath())) return;
  console.error('Installing a browser for the end-to-end tests…');
  // The system's package brings the libraries that a browser needs, which a bare server lacks.
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
    run('apt-get', ['update', '-qq'], options);
    run('apt-get', ['install', '-qqy', '--no-install-recommends', 'chromium'], options);
    if (findChromium()) return;
  }
  if (!run(process.execPath, [PLAYWRIGHT, 'install', 'chromium'])) {
    stop('No browser could be installed. Install Chromium or Chrome, or name one in $CHROMIUM.');
  }
}

/** A runner that fails outside any test, or leaves no report, counts as one failure. */
function tally(succeeded, file, read) {
  const [passed, failed, skipped] = existsSync(file)
    ? read(JSON.parse(readFileSync(file, 'utf8')))
    : [0, 1, 0];
  return [passed, Math.max(failed, succeeded ? 0 : 1), skipped];
}

function unitTests(file) {
  const succeeded = run(process.execPath, [
    VITEST,
    'run',
    '--reporter=default',
    '--reporter=json',
    `--outputFile=${file}`,
  ]);
  return tally(succeeded, file, (all) => [all.numPassedTests, all.numFailedTests, all.numPendingTests]);
}

function endToEndTests(file) {
  const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: file };
  const succeeded = run(process.execPath, [PLAYWRIGHT, 'test', '--reporter=list,json'], { env });
  return tally(succeeded, file, ({ stats }) => [stats.expected, stats.unexpected, stats.skipped]);
}

installAndBuild();
await installBrowser();
const reports = mkdtempSync(path.join(tmpdir(), 'voldesk-reports-'));
const unit = unitTests(path.join(reports, 'unit.json'));
const endToEnd = endToEndTests(path.join(reports, 'e2e.json'));
rmSync(reports, { recursive: true });
const [passed, failed, skipped] = unit.map((count, index) => count + endToEnd[index]);
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
process.exitCode = failed > 0 ? 1 : 0;
