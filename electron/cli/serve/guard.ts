import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const LOOPBACK = '127.0.0.1';

/** A request that is turned away with an HTTP status and a sentence. */
export class Denied extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

function matches(given: string | null | undefined, secret: string): boolean {
  const [left, right] = [Buffer.from(given ?? ''), Buffer.from(secret)];
  return left.length === right.length && timingSafeEqual(left, right);
}

const NO_TOKEN = 'This needs the token. Open the whole address that `voldesk serve` printed.';

/** Decides who may ask the server for what. */
export class Guard {
  readonly token = randomBytes(24).toString('hex');
  /** Browsers send a cookie to every port of a host, so this second secret opens only scripts and fonts. */
  private readonly assetKey = randomBytes(24).toString('hex');

  /** Another site can make a browser send a request here, or point its own name at this address. */
  checkSource({ headers, socket }: IncomingMessage): void {
    const hosts = [LOOPBACK, 'localhost'].map((host) => `${host}:${socket.localPort}`);
    if (!hosts.includes(headers.host ?? '')) throw new Denied(403, `The desk answers only as ${hosts[0]}.`);
    if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) {
      throw new Denied(403, 'The desk answers only its own page.');
    }
  }

  checkToken({ headers }: IncomingMessage, query: URLSearchParams): void {
    const given = headers.authorization?.replace(/^Bearer /, '') ?? query.get('token');
    if (!matches(given, this.token)) throw new Denied(401, NO_TOKEN);
  }

  checkAssetKey(request: IncomingMessage, query: URLSearchParams): void {
    const given = new RegExp(`(?:^|; )voldesk-${request.socket.localPort}=(\\w+)`).exec(
      request.headers.cookie ?? '',
    );
    if (!matches(given?.[1], this.assetKey)) this.checkToken(request, query);
  }

  assetCookie({ socket }: IncomingMessage): string {
    return `voldesk-${socket.localPort}=${this.assetKey}; HttpOnly; SameSite=Strict; Path=/`;
  }
}
