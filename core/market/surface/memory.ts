import { Latest } from '../lazy.ts';
import type { Slice } from '../market.ts';
import type { SplineLaw } from './law.ts';
import type { Reference } from './reference.ts';
import type { Target } from './solver.ts';
import type { QuotedWings } from './wings.ts';

/** All that decides an expiry's law. */
interface LawInputs {
  readonly reference: Reference;
  readonly targets: readonly Target[];
  readonly earlier: SplineLaw | undefined;
}

const sameReference = (a: Reference, b: Reference): boolean =>
  a.deviation === b.deviation && a.putWing === b.putWing && a.callWing === b.callWing;

const sameTarget = (a: Target, b: Target): boolean =>
  a.x === b.x &&
  a.price === b.price &&
  a.scale === b.scale &&
  a.pull === b.pull &&
  a.low === b.low &&
  a.high === b.high &&
  a.penalty === b.penalty;

const sameInputs = (a: LawInputs, b: LawInputs): boolean =>
  a.earlier === b.earlier &&
  sameReference(a.reference, b.reference) &&
  a.targets.length === b.targets.length &&
  a.targets.every((target, i) => sameTarget(target, b.targets[i]));

/** The latest fit of each expiry. */
export class SurfaceMemory {
  /** What an expiry's own quotes decide. */
  readonly outlines = new Latest<Slice, { reference: Reference; wings: QuotedWings }>(Object.is);
  /** After an edit, these often still hold for every expiry before the edited one. */
  readonly laws = new Latest<LawInputs, SplineLaw | undefined>(sameInputs);
}
