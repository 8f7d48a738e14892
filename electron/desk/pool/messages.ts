import type { MessagePort } from 'node:worker_threads';
import type { Progress } from '#core/run.ts';
import type { Outcome } from '../protocol.ts';
import type { Packed } from './snapshots.ts';

/** Integers in shared memory, which a thread can read in the middle of its work. */
export const sharedFlags = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));

/** A runner's channel to a helper, whose mark is the id of its thread. */
export interface Line {
  readonly port: MessagePort;
  readonly mark: number;
}

export interface ThreadStart {
  /** Whether the screen's drawing goes first when the cores are full. */
  readonly givesWay: boolean;
}

export type ToWorker =
  | { readonly kind: 'job'; readonly name: string; readonly input: Packed; readonly cancel: Int32Array }
  | { readonly kind: 'helpers'; readonly lines: readonly Line[] }
  | { readonly kind: 'help'; readonly port: MessagePort };

export type FromWorker =
  | { readonly kind: 'ready' }
  /** A runner may learn of a helper's end before the pool does, so it names those that it has lost. */
  | { readonly kind: 'want-helpers'; readonly lost: readonly number[] }
  | { readonly kind: 'progress'; readonly update: Progress }
  | { readonly kind: 'done'; readonly outcome: Outcome };

/** One input of a spread, offered to a helper. Whoever first writes its mark in `claims[index]` runs it. */
export interface Offer {
  readonly spread: number;
  readonly index: number;
  readonly task: string;
  readonly input: Packed;
  readonly claims: Int32Array;
  readonly mark: number;
}

/** Without an outcome where another thread had claimed the input. */
export interface Reply {
  readonly spread: number;
  readonly index: number;
  readonly outcome?: Outcome;
}

export const claim = (claims: Int32Array, index: number, mark: number): boolean =>
  Atomics.compareExchange(claims, index, 0, mark) === 0;

export const CRASHED =
  'The worker that ran this calculation stopped, perhaps for lack of memory. Nothing is lost: try again, or ask for less at once.';
