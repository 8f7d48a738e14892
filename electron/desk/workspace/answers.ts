/** Lets the window open on the figures that it last showed, without waiting for their fit. */
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { digestOf } from '../digest.ts';
import { decode, encode } from '../wire.ts';
import { saveCache } from './disk.ts';

/** Enough for a market, its overlay and the last few expiries looked at. */
const KEPT = 8;

type Entries = [key: string, answer: unknown][];

function digestOfScript(script: string | undefined): string | undefined {
  try {
    return script === undefined ? undefined : digestOf(readFileSync(script));
  } catch {
    // The pool reports a missing script.
    return undefined;
  }
}

/** The last answers worked out from documents. Each holds only for the same bytes of document and of code. */
export class KeptAnswers {
  private readonly file: string;
  private readonly script: string | undefined;
  /** Least recently used first. */
  private answers = new Map<string, unknown>();
  private readonly loaded: Promise<void>;
  /** The digest of the script as the run began. */
  private readonly code: string | undefined;
  private changed = false;

  /** Without the script that works the answers out, none outlives the run. */
  constructor(file: string, script?: string) {
    this.file = file;
    this.script = script;
    this.code = digestOfScript(script);
    this.loaded = this.load().catch(() => undefined);
  }

  async find(digest: string, question: unknown): Promise<unknown> {
    await this.loaded;
    const key = encode([digest, question]);
    const answer = this.answers.get(key);
    if (answer !== undefined) this.touch(key, answer);
    return answer;
  }

  keep(digest: string, question: unknown, answer: unknown): void {
    this.touch(encode([digest, question]), answer);
    this.changed = true;
  }

  async save(): Promise<void> {
    // After an upgrade in mid-run, either build may have given an answer.
    if (!this.changed || !this.code || this.code !== digestOfScript(this.script)) return;
    const body = encode([...this.answers]);
    await saveCache(this.file, `${this.sealOf(body)}\n${body}`);
  }

  private touch(key: string, answer: unknown): void {
    this.answers.delete(key);
    this.answers = new Map([...this.answers, [key, answer] as const].slice(-KEPT));
  }

  /** Another build, or one changed figure, gives another seal. */
  private sealOf(body: string): string {
    return digestOf(`${this.code} ${body}`);
  }

  private async load(): Promise<void> {
    if (!this.code) return;
    const [seal, body] = (await readFile(this.file, 'utf8')).split('\n');
    if (seal === this.sealOf(body)) this.answers = new Map(decode(body) as Entries);
  }
}
