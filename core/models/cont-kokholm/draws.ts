import { fillNormals, fillUniforms, type RandomStream } from '../../numerics/random.ts';
import { BLOCK_PATHS } from '../model.ts';
import type { Tenor } from './dynamics.ts';
import type { Factors } from './factors.ts';
import { decayedYears } from './jumps.ts';

const SOURCES = { diffusion: 0, arrivals: 1, sizes: 2, index: 3, knots: 4, bridge: 5 };
const STREAMS_AN_INTERVAL = 8;

export type Span = Pick<Tenor, 'start' | 'end' | 'ordinal'>;

export const streamOf = (
  span: Span,
  source: keyof typeof SOURCES,
  seed: number,
  block: number,
): RandomStream => ({
  seed,
  block,
  stream: STREAMS_AN_INTERVAL * span.ordinal + SOURCES[source],
});

/** Over a span, the shock ∫ exp(−k₁(end − s)) dZ to A is slope × ΔZ + rest × an independent normal. */
export function shockLaw(k1: number, years: number): { slope: number; rest: number } {
  const slope = decayedYears(k1, years) / years;
  return { slope, rest: Math.sqrt(Math.max(decayedYears(2 * k1, years) - slope * slope * years, 0)) };
}

/** The two factors of a set of paths at one time. */
export interface FactorState {
  readonly diffusion: Float64Array | Float32Array;
  readonly jump: Float64Array | Float32Array;
}

/** What moves the factors of a block of paths across one span, drawn exactly, with no time steps. */
export class Draws {
  /** ΔZ of each path. */
  readonly increments: Float64Array;
  /** ∫ exp(−k₁(end − s)) dZ of each path. */
  readonly shocks: Float64Array;
  /** The block's jumps, latest first: how long before the span's end, on which path, and how large. */
  jumpCount = 0;
  readonly jumpAges: Float64Array;
  readonly jumpPaths: Uint8Array;
  readonly jumpSizes: Float64Array;

  private readonly factors: Factors;
  private readonly span: Span;
  private readonly normals = new Float64Array(2 * BLOCK_PATHS);
  private readonly uniforms: Float64Array;

  constructor(factors: Factors, span: Span) {
    this.factors = factors;
    this.span = span;
    this.increments = this.normals.subarray(0, BLOCK_PATHS);
    this.shocks = this.normals.subarray(BLOCK_PATHS);
    const expected = BLOCK_PATHS * factors.lambda * (span.end - span.start);
    const room = Math.ceil(expected + 8 * Math.sqrt(expected)) + 12;
    this.uniforms = new Float64Array(room);
    this.jumpAges = new Float64Array(room);
    this.jumpPaths = new Uint8Array(room);
    this.jumpSizes = new Float64Array(room);
  }

  draw(seed: number, block: number): void {
    const { increments, shocks, span } = this;
    const years = span.end - span.start;
    const root = Math.sqrt(years);
    const { slope, rest } = shockLaw(this.factors.k1, years);
    fillNormals(this.normals, streamOf(span, 'diffusion', seed, block));
    for (let path = 0; path < BLOCK_PATHS; path++) {
      increments[path] *= root;
      shocks[path] = slope * increments[path] + rest * shocks[path];
    }
    this.drawJumps(seed, block);
  }

  /**
   * One Poisson process for the block, dealt to its paths at random. It runs back from the span's
   * end, so that a day's passing leaves the later jumps where they were.
   */
  drawJumps(seed: number, block: number): void {
    const { uniforms, jumpAges, jumpPaths, span } = this;
    const rate = BLOCK_PATHS * this.factors.lambda;
    const years = span.end - span.start;
    fillUniforms(uniforms, streamOf(span, 'arrivals', seed, block));
    let count = 0;
    for (let age = 0; count < uniforms.length; count++) {
      // The leading bits of a uniform choose the path; the rest are a uniform again.
      const scaled = BLOCK_PATHS * uniforms[count];
      const path = Math.floor(scaled);
      age -= Math.log(scaled - path) / rate;
      if (!(age < years)) break;
      jumpAges[count] = age;
      jumpPaths[count] = path;
    }
    this.jumpCount = count;
    this.factors.law.sample(this.jumpSizes.subarray(0, count), streamOf(span, 'sizes', seed, block));
  }

  /** Carries the factors from the span's start to its end, for the block that begins at path `first`. */
  advance(from: FactorState, to: FactorState, first = 0): void {
    const { shocks, jumpAges, jumpPaths, jumpSizes } = this;
    const { k1, k2 } = this.factors;
    const years = this.span.end - this.span.start;
    const [diffusionKept, jumpKept] = [Math.exp(-k1 * years), Math.exp(-k2 * years)];
    for (let path = 0; path < BLOCK_PATHS; path++) {
      to.diffusion[first + path] = diffusionKept * from.diffusion[first + path] + shocks[path];
      to.jump[first + path] = jumpKept * from.jump[first + path];
    }
    for (let j = 0; j < this.jumpCount; j++)
      to.jump[first + jumpPaths[j]] += jumpSizes[j] * Math.exp(-k2 * jumpAges[j]);
  }
}
