import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as z from 'zod';
import { Refusal } from '#core/refusal.ts';
import { errorCode } from '#electron/desk/faults.ts';
import { MAX_REQUEST_BYTES, MEGABYTE } from '#electron/desk/limits.ts';
import type { OpenDesk } from '#electron/desk/open.ts';
import { pageFile, SECURITY_HEADERS } from '#electron/desk/page-files.ts';
import { outcomeOf } from '#electron/desk/protocol.ts';
import { decode, encode } from '#electron/desk/wire.ts';
import { Denied, Guard, LOOPBACK } from './guard.ts';

/** Bytes travel as base64, four characters for three. */
const MAX_BODY_BYTES = Math.ceil((MAX_REQUEST_BYTES * 4) / 3) + MEGABYTE;
const envelope = z.object({ name: z.string().max(200), input: z.unknown().optional() });

async function readCall(request: IncomingMessage): Promise<z.infer<typeof envelope>> {
  const declared = request.headers['content-length'];
  if (declared === undefined) throw new Denied(411, 'The request must state its length.');
  // Node reads no further than the declared length, so this one check bounds the body.
  if (Number(declared) > MAX_BODY_BYTES) {
    throw new Denied(
      413,
      `The request is over the limit of ${MAX_REQUEST_BYTES / MEGABYTE} MB. Send less at a time.`,
    );
  }
  const chunks: Buffer[] = [];
  for await (const chunk of request) chunks.push(chunk as Buffer);
  try {
    return envelope.parse(decode(Buffer.concat(chunks).toString()));
  } catch {
    throw new Denied(400, 'The request must be JSON with a name and an input.');
  }
}

/** Streams a line for each step of progress, then the outcome. Closing the connection cancels the work. */
async function answerCall(desk: OpenDesk, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { name, input } = await readCall(request);
  const cancel = new AbortController();
  response.on('close', () => response.writableEnded || cancel.abort());
  response.writeHead(200, { ...SECURITY_HEADERS, 'content-type': 'application/x-ndjson' });
  const outcome = await outcomeOf(() =>
    desk.call(name, input, {
      signal: cancel.signal,
      onProgress: (progress) => response.writableEnded || response.write(`${encode({ progress })}\n`),
    }),
  );
  response.end(`${encode(outcome)}\n`);
}

function streamChanges(desk: OpenDesk, response: ServerResponse): void {
  response.writeHead(200, { ...SECURITY_HEADERS, 'content-type': 'text/event-stream' }).flushHeaders();
  response.on(
    'close',
    desk.workspace.onChange((change) => response.write(`data: ${encode(change)}\n\n`)),
  );
}

function deny(response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy();
  const { status, message } =
    error instanceof Denied ? error : { status: 400, message: 'The request failed.' };
  response.writeHead(status, {
    ...SECURITY_HEADERS,
    'content-type': 'text/plain; charset=utf-8',
    connection: 'close',
  });
  response.end(message);
}

/** Serves the desk and its page on loopback. Port 0 takes any free one. */
export async function serve(
  desk: OpenDesk,
  pageFolder: string,
  port: number,
): Promise<{ url: string; close(): void }> {
  const guard = new Guard();

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    guard.checkSource(request);
    const [path, search] = (request.url ?? '/').split('?');
    const query = new URLSearchParams(search);
    if (path.startsWith('/assets/') || path.startsWith('/favicon.')) guard.checkAssetKey(request, query);
    else guard.checkToken(request, query);
    if (request.method === 'POST' && path === '/call') return answerCall(desk, request, response);
    if (request.method !== 'GET') throw new Denied(405, 'The desk does not take that method here.');
    if (path === '/changes') return streamChanges(desk, response);
    const file = await pageFile(pageFolder, path);
    if (!file) throw new Denied(404, 'The desk has no such file.');
    response.writeHead(200, { ...file.headers, 'set-cookie': guard.assetCookie(request) }).end(file.body);
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => deny(response, error));
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    const reason = errorCode(error) === 'EADDRINUSE' ? 'is in use' : 'cannot be opened';
    throw new Refusal(`Port ${port} ${reason}. Give another with --port, or none for any free one.`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${guard.token}`,
    close: () => server.close().closeAllConnections(),
  };
}
