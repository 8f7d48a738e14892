import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, it } from 'vitest';
import { decode, encode } from '#electron/desk/wire.ts';
import { startServer, voldesk } from '../support/command.ts';

const folder = mkdtempSync(path.join(tmpdir(), 'voldesk-serve-'));
const server = await startServer(folder);
const { port, searchParams } = new URL(server.url);
const authorization = `Bearer ${searchParams.get('token')}`;
afterAll(async () => {
  await server.stop();
  rmSync(folder, { recursive: true });
});

/** Always to the test's own server, with the path and headers exactly as given. */
async function ask(target: string, headers: OutgoingHttpHeaders = {}, body?: string) {
  const method = body === undefined ? 'GET' : 'POST';
  const request = httpRequest({ host: '127.0.0.1', port, path: target, method, headers, agent: false }).end(
    body,
  );
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const LIST = JSON.stringify({ name: 'markets.list' });

describe('serve', () => {
  it.skipIf(!existsSync('/proc/net/tcp'))('listens on loopback only', () => {
    const suffix = `:${Number(port).toString(16).toUpperCase().padStart(4, '0')}`;
    const listening = ['/proc/net/tcp', '/proc/net/tcp6']
      .flatMap((table) => (existsSync(table) ? readFileSync(table, 'utf8').split('\n') : []))
      .map((line) => line.trim().split(/\s+/))
      .filter(([, local, , state]) => local?.endsWith(suffix) && state === '0A');
    expect(listening.map(([, local]) => local)).toEqual([`0100007F${suffix}`]);
  });

  it('gives the page, under a strict policy, and the desk to the holder of the token', async () => {
    const page = await ask(`/?${searchParams.toString()}`);
    expect(page.body).toContain('<title>voldesk</title>');
    expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect((await ask('/call', { authorization }, LIST)).body).toContain('"synthetic":true');
  });

  it('refuses a missing or wrong token', async () => {
    for (const headers of [
      {},
      { authorization: 'Bearer ' },
      { authorization: `${authorization.slice(0, -1)}x` },
    ]) {
      for (const target of ['/', '/index.html', '/changes', '/assets/any.js'])
        expect((await ask(target, headers)).status).toBe(401);
      expect((await ask('/call', headers, LIST)).status).toBe(401);
    }
  });

  it("opens only the page's scripts to its cookie", async () => {
    const page = await ask('/', { authorization });
    const cookie = page.headers['set-cookie']![0].split(';')[0];
    expect((await ask(/\/assets\/[^"]+\.js/.exec(page.body)![0], { cookie })).status).toBe(200);
    expect((await ask('/call', { cookie }, LIST)).status).toBe(401);
    expect((await ask('/changes', { cookie })).status).toBe(401);
  });

  it.each([
    { host: `desk.example:${port}` },
    { host: '127.0.0.1' },
    { origin: 'http://desk.example' },
    { origin: `http://127.0.0.1:${Number(port) + 1}` },
    { origin: 'null' },
  ])('refuses the header %o, token or not', async (header) => {
    expect((await ask('/call', { authorization, ...header }, LIST)).status).toBe(403);
  });

  // Followed, each of these would reach a file that exists.
  it.each([
    '/assets/../../worker.cjs',
    '/%2e%2e/worker.cjs',
    '/assets/..%2findex.html',
    '/assets/../index.html',
    '/..\\renderer\\index.html',
    '/../renderer/index.html',
  ])('refuses the path %s', async (target) =>
    expect((await ask(target, { authorization })).status).toBe(404),
  );

  it('refuses an oversized body before it arrives, and one of unstated length', async () => {
    const large = await ask('/call', { authorization, 'content-length': 2 ** 30 }, LIST);
    expect(large).toMatchObject({ status: 413, body: expect.stringContaining('256 MB') });
    expect((await ask('/call', { authorization, 'transfer-encoding': 'chunked' }, LIST)).status).toBe(411);
  });

  it('checks each request, and goes on after a bad one', async () => {
    expect((await ask('/call', { authorization }, '{"name":')).status).toBe(400);
    const failureOf = async (name: string, input?: unknown) =>
      JSON.parse((await ask('/call', { authorization }, JSON.stringify({ name, input }))).body).failure;
    expect(await failureOf('constructor.name')).toMatchObject({
      message: expect.stringMatching(/no request named/),
    });
    expect(await failureOf('markets.rename', { id: 7 })).toMatchObject({ refused: true, field: 'id' });
    expect(await server.desk.markets.list()).toHaveLength(2);
  });

  it('reads no file by a path that the page names', async () => {
    const own = path.resolve('package.json');
    await expect(server.desk.recent.open({ id: own })).rejects.toThrow(/no recent file/);
    await server.desk.recent.remember({
      files: [{ name: own, path: own, bytes: new Uint8Array([1]) } as never],
    });
    const [{ id }] = await server.desk.recent.list();
    expect((await server.desk.recent.open({ id })).bytes).toEqual(new Uint8Array([1]));
  });

  it('says so when its port is taken', () => {
    const second = voldesk(['serve', '--port', port, '--workspace', folder]);
    expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining(`Port ${port} is in use`) });
  });

  it('carries what Electron carries', () => {
    const value = {
      a: [NaN, -Infinity, 1],
      b: Float64Array.of(1, 2, 3).subarray(1),
      c: new Map([['k', new Set([1])]]),
    };
    expect(decode(encode(value))).toEqual(value);
  });
});
