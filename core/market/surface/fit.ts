import { blackVega } from '../../numerics/black.ts';
import { Refusal } from '../../refusal.ts';
import type { Slice, Smile, Surface } from '../market.ts';
import type { CleanSlice } from '../quotes/clean.ts';
import { expiryName } from '../quotes/listing.ts';
import { Basis } from './basis.ts';
import { Bridge } from './bridge.ts';
import { ceilingTargets } from './ceilings.ts';
import { lawSmile } from './law-smile.ts';
import { SplineLaw } from './law.ts';
import { SurfaceMemory } from './memory.ts';
import { fitReference, INDEX_SMILE, poolReferences, VIX_SMILE } from './reference.ts';
import { solveMasses, type Target } from './solver.ts';
import { type FittedExpiry, surfaceThrough } from './term.ts';
import { quotedWings, wingTargets } from './wings.ts';

export interface FittedSurface {
  readonly surface: Surface;
  /** Expiries for which no sound law was found. */
  readonly dropped: readonly Slice[];
}

/** The cost of each half-spread outside a quote, against a pull of one towards its mid. */
const OUTSIDE_SPREAD = 100;
/** The fit aims at this middle part of each spread, so that rounding leaves it inside. */
const INNER_SPREAD = 0.98;
/** Half-spreads in volatility: the least that a quote's weight assumes, and that lent to a lone mid. */
const TIGHTEST = 0.00005;
const MID_ONLY = 0.0005;

function quoteTargets({ quotes, forward, years }: Slice): Target[] {
  const root = Math.sqrt(years);
  return quotes.map(({ strike, bid, ask, askVol }) => {
    const x = strike / forward;
    const vega = blackVega(Math.log(x), askVol * root) * root;
    const half = ask > bid ? (ask - bid) / 2 / forward : MID_ONLY * vega;
    const scale = Math.max(half, TIGHTEST * vega);
    const room = (INNER_SPREAD * half) / scale;
    const penalty = ask > bid ? OUTSIDE_SPREAD : 1;
    return { x, price: (bid + ask) / 2 / forward, scale, pull: 1, low: -room, high: room, penalty };
  });
}

const quotedRange = ({ quotes, forward }: Slice): Smile['quotedRange'] => [
  Math.log(quotes[0].strike / forward),
  Math.log(quotes[quotes.length - 1].strike / forward),
];

/** Each price is held this share above the earlier expiry's, so that it stays above between the points tested. */
const CALENDAR_MARGIN = 2e-4;
const CALENDAR_PENALTY = 1e9;
/** Prices this small, on a unit forward, are rounding. */
const NEGLIGIBLE = 1e-13;
const MOST_REFITS = 5;

function floorTarget(x: number, earlier: SplineLaw, basis: Basis): Target {
  const price = earlier.outOfTheMoney(x) * (1 + CALENDAR_MARGIN);
  const scale = Math.max(price, basis.referencePrice(x));
  return { x, price, scale, pull: 0, low: 0, high: Infinity, penalty: CALENDAR_PENALTY };
}

const isSound = (law: SplineLaw): boolean => Math.abs(law.above[0] - 1) < 1e-9 && law.logContract > 0;

/** One expiry's law. The calendar condition is imposed at points, then verified at every strike. */
function fitLaw(basis: Basis, wanted: readonly Target[], earlier?: SplineLaw): SplineLaw | undefined {
  const targets = [...wanted];
  let tested = [...basis.knots, ...basis.centres];
  for (let refit = 0; refit <= MOST_REFITS; refit++) {
    const floors = earlier ? tested.map((x) => floorTarget(x, earlier, basis)) : [];
    targets.push(...floors.filter(({ price }) => price >= NEGLIGIBLE / 10));
    const law = new SplineLaw(basis.knots, solveMasses(basis, targets));
    if (!isSound(law)) return undefined;
    tested = earlier ? new Bridge(earlier, law).calendarBreaches(NEGLIGIBLE) : [];
    if (tested.length === 0) return law;
  }
  return undefined;
}

const CEILING_EXPIRIES = 2;

/** A fit that goes only as far as it is asked to. No expiry depends on the fit of a later one. */
export interface SurfaceFit {
  /** A surface that is the whole one's at this expiry, but not beyond. Undefined where none is fitted there. */
  upTo(years: number): Surface | undefined;
  whole(): FittedSurface;
}

/** Fits an index's expiries in order, each above the one before. */
export function beginSurface(slices: readonly CleanSlice[], memory = new SurfaceMemory()): SurfaceFit {
  const outlines = slices.map((slice) =>
    memory.outlines.of(expiryName(slice), slice, () => ({
      reference: fitReference(slice, INDEX_SMILE),
      wings: quotedWings(slice),
    })),
  );
  const references = poolReferences(
    slices,
    outlines.map(({ reference }) => reference),
  );
  const wings = outlines.map((outline) => outline.wings);
  const fitted: FittedExpiry[] = [];
  const dropped: Slice[] = [];
  function advance(years: number): FittedExpiry[] {
    for (let i = fitted.length + dropped.length; i < slices.length && slices[i].years <= years; i++) {
      const slice = slices[i];
      const earlier = fitted.at(-1)?.law;
      const basis = new Basis(references[i], earlier);
      const targets = quoteTargets(slice).concat(
        wingTargets(slice, wings.slice(i), earlier, basis),
        ...slices.slice(i + 1, i + 1 + CEILING_EXPIRIES).map((later) => ceilingTargets(slice, later)),
      );
      const inputs = { reference: references[i], targets, earlier };
      const law = memory.laws.of(expiryName(slice), inputs, () => fitLaw(basis, targets, earlier));
      if (law) fitted.push({ years: slice.years, law, quotedRange: quotedRange(slice) });
      else dropped.push(slice);
    }
    return fitted;
  }
  return {
    upTo: (years) => (advance(years).some((one) => one.years === years) ? surfaceThrough(fitted) : undefined),
    whole() {
      if (advance(Infinity).length === 0) {
        throw new Refusal(
          'No smile fits these quotes. Check that strikes, prices and expiries were read from the right columns.',
        );
      }
      return { surface: surfaceThrough(fitted), dropped };
    },
  };
}

/** The smile of one VIX expiry. */
export function fitLoneSmile(slice: CleanSlice): Smile | undefined {
  const basis = new Basis(fitReference(slice, VIX_SMILE), undefined);
  const law = fitLaw(basis, [
    ...quoteTargets(slice),
    ...wingTargets(slice, [quotedWings(slice)], undefined, basis),
  ]);
  return law && lawSmile(law, slice.years, quotedRange(slice));
}
