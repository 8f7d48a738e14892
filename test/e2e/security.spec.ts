import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { expect, test } from './fixtures.ts';
import { callBridge } from './hosts.ts';
import { goTo, settled } from './screen.ts';

test('the application makes no network request', { tag: '@electron' }, async ({ app, page }) => {
  for (const screen of ['Market', 'Pricer', 'Calibration', 'Book', 'History']) {
    await goTo(page, screen);
    await settled(page);
  }
  await app.stop();
  // Chromium logs every request, look-up and connection that any part of it makes.
  const { constants, events } = JSON.parse(readFileSync(app.file('network.json'), 'utf8'));
  const kinds = new Map(Object.entries(constants.logEventTypes).map(([name, type]) => [type, name]));
  const logged = events.map(({ type }: { type: number }) => kinds.get(type)!);
  expect([...kinds.values()]).toContain('URL_REQUEST_START_JOB');
  expect(
    logged.filter((kind: string) => /^(URL_REQUEST|HOST_RESOLVER|TCP_CONNECT|UDP_CONNECT)/.test(kind)),
  ).toEqual([]);
  // Node's sockets are not in that log, so neither bundle may load them.
  for (const bundle of ['dist/main.cjs', 'dist/worker.cjs']) {
    expect(
      readFileSync(bundle, 'utf8').match(/require\("(node:)?(https?2?|net|tls|dns|dgram)"\)/g),
    ).toBeNull();
  }
  await app.start();
});

test('the page is confined', { tag: '@electron' }, async ({ app, page }) => {
  const electron = app.electron!;
  await settled(page);
  const home = page.url();
  let connections = 0;
  const listener = createServer((socket) => socket.destroy(void (connections += 1)))
    .listen(0, '127.0.0.1')
    .unref();
  await once(listener, 'listening');
  const outside = `http://127.0.0.1:${(listener.address() as AddressInfo).port}/`;

  await test.step('in a sandbox, with only the bridge', async () => {
    const preferences = await electron.evaluate(({ webContents }) =>
      (
        webContents.getAllWebContents()[0] as unknown as { getLastWebPreferences(): object }
      ).getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webSecurity: true,
      webviewTag: false,
      allowRunningInsecureContent: false,
      experimentalFeatures: false,
    });
    expect(await page.evaluate('[typeof require, typeof process, Object.keys(voldesk)]')).toEqual([
      'undefined',
      'undefined',
      ['call', 'cancel', 'pickFiles', 'saveFile', 'listen'],
    ]);
  });

  await test.step('under a policy that runs no inline script', async () => {
    const ran = await page.evaluate(() => {
      document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
      return 'ran' in window;
    });
    expect(ran).toBe(false);
  });

  await test.step('with no reach to the network, to files or to devices', async () => {
    const loads = (url: string) =>
      page.evaluate(
        (target) =>
          fetch(target).then(
            ({ ok }) => ok,
            () => false,
          ),
        url,
      );
    for (const url of [outside, `file://${path.resolve('package.json')}`])
      expect(await loads(url)).toBe(false);
    // Even without the page's policy, the session lets nothing out and serves only the page's own files.
    const sessionLoads = (url: string) =>
      electron.evaluate(
        ({ net }, target) =>
          net.fetch(target).then(
            ({ ok }) => ok,
            () => false,
          ),
        url,
      );
    expect(await sessionLoads(`${home}index.html`)).toBe(true);
    for (const url of [outside, `${home}..%2frenderer/index.html`, `${home}../main.cjs`])
      expect(await sessionLoads(url)).toBe(false);
    expect(await callBridge(page, 'recent.open', { id: path.resolve('package.json') })).toMatchObject({
      failure: { refused: true },
    });
    expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
  });

  await test.step('its messages checked', async () => {
    expect(await callBridge(page, 7 as never)).toMatchObject({
      failure: { message: expect.stringMatching(/malformed/) },
    });
    expect(await callBridge(page, 'markets.rename', { id: 7 })).toMatchObject({ failure: { field: 'id' } });
    expect(await page.evaluate('voldesk.saveFile({ name: "a", bytes: "text" })')).toMatchObject({
      failure: { refused: true },
    });
    const fromAnother = await electron.evaluate(
      async ({ BrowserWindow }, [preload, url]) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload } });
        await other.loadURL(`${url}missing.html`).catch(() => undefined);
        return other.webContents
          .executeJavaScript('voldesk.call(1, "markets.list")')
          .finally(() => other.destroy());
      },
      [path.resolve('dist/preload.cjs'), home],
    );
    expect(JSON.parse(fromAnother)).toMatchObject({
      failure: { message: 'The desk answers only its own window.' },
    });
  });

  await test.step('with no new window and no navigation', async () => {
    expect(await page.evaluate((url) => window.open(url), outside)).toBeNull();
    const prevented = await electron.evaluate(({ webContents }, url) => {
      const [contents] = webContents.getAllWebContents();
      void contents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
      return new Promise((resolve) =>
        contents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      );
    }, outside);
    expect(prevented).toBe(true);
  });

  expect(connections).toBe(0);
  listener.close();
  expect(app.faults.splice(0).filter((fault) => !fault.includes('Content Security Policy'))).toEqual([]);
});
