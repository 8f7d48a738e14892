import type { SplineLaw } from './law.ts';
import type { Reference } from './reference.ts';
import type { Target } from './solver.ts';

/** All that decides an expiry's law. */
export interface LawInputs {
  readonly reference: Reference;
  readonly targets: readonly Target[];
  readonly earlier: SplineLaw | undefined;
}

const MOST_EXPIRIES = 256;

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

/**
 * The latest law of each expiry. It is used again only for the very same inputs, so it changes no digit;
 * after an edit, that is often every expiry before the edited one.
 */
export class LawMemory {
  private readonly latest = new Map<string, { inputs: LawInputs; law: SplineLaw | undefined }>();

  lawOf(expiry: string, inputs: LawInputs, fit: () => SplineLaw | undefined): SplineLaw | undefined {
    const known = this.latest.get(expiry);
    if (known && sameInputs(known.inputs, inputs)) return known.law;
    const law = fit();
    if (this.latest.size >= MOST_EXPIRIES) this.latest.clear();
    this.latest.set(expiry, { inputs, law });
    return law;
  }
}
