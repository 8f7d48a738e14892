import { describe, expect, it } from 'vitest';
import { elementaryKernel } from '#core/numerics/generated/elementary.ts';
import { normalCdf } from '#core/numerics/normal.ts';
import { linspace } from '#core/numerics/quadrature.ts';
import { fillNormals, fillUniforms } from '#core/numerics/random.ts';

const kernel = elementaryKernel.shared();

function apply(name: 'exponentials' | 'logarithms' | 'normalCdfs', inputs: number[]) {
  const [values] = kernel.scratch(inputs.length);
  values.set(inputs);
  kernel.exports[name](values.byteOffset, values.length);
  return [...values];
}

const worstRatio = (got: number[], wanted: number[]) =>
  Math.max(...got.map((value, i) => Math.abs(value / wanted[i] - 1)));

describe('two-lane functions', () => {
  it('exp agrees with Math.exp and underflows to zero', () => {
    const xs = linspace(-700, 700, 10_001);
    expect(worstRatio(apply('exponentials', xs), xs.map(Math.exp))).toBeLessThan(1e-15);
    expect(apply('exponentials', [-800, -Infinity, 0])).toEqual([0, 0, 1]);
  });

  it('log agrees with Math.log', () => {
    const xs = [...linspace(-700, 700, 5000).map(Math.exp), ...linspace(0.5, 2, 5001)];
    expect(worstRatio(apply('logarithms', xs), xs.map(Math.log))).toBeLessThan(1e-15);
  });

  it('the normal distribution keeps its relative accuracy in the tail', () => {
    const xs = linspace(-30, 9, 10_001);
    expect(worstRatio(apply('normalCdfs', xs), xs.map(normalCdf))).toBeLessThan(5e-13);
  });

  it('sine and cosine hold in every quadrant', () => {
    const xs = linspace(-5000, 5000, 20_001);
    const [sines, cosines] = kernel.scratch(xs.length, xs.length);
    sines.set(xs);
    kernel.exports.sinesAndCosines(sines.byteOffset, cosines.byteOffset, xs.length);
    const errors = xs.map((x, i) => Math.hypot(sines[i] - Math.sin(x), cosines[i] - Math.cos(x)));
    expect(Math.max(...errors)).toBeLessThan(1e-15);
  });
});

/** xoshiro256+ seeded by SplitMix64, in plain integers. */
function referenceUniforms(seed: number, block: number, stream: number, count: number) {
  const wrap = (x: bigint) => BigInt.asUintN(64, x);
  function mix(x: bigint) {
    x = wrap((x ^ (x >> 30n)) * 0xbf58476d1ce4e5b9n);
    x = wrap((x ^ (x >> 27n)) * 0x94d049bb133111ebn);
    return x ^ (x >> 31n);
  }
  const key = mix(wrap(mix(((BigInt(seed) << 32n) | BigInt(block)) + 1n) + BigInt(stream)));
  const lanes = [1, 2].map((lane) =>
    [0, 2, 4, 6].map((word) => mix(wrap(key + BigInt(word + lane) * 0x9e3779b97f4a7c15n))),
  );
  return Array.from({ length: count }, (_, i) => {
    const s = lanes[i % 2];
    const result = wrap(s[0] + s[3]);
    const shifted = wrap(s[1] << 17n);
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = wrap(s[3] << 45n) | (s[3] >> 19n);
    return (Number(result >> 12n) + 0.5) / 2 ** 52;
  });
}

describe('random streams', () => {
  it('uniforms are those of the plain generator', () => {
    const drawn = fillUniforms(new Float64Array(101), { seed: 4_000_000_000, block: 7, stream: 2 });
    expect([...drawn]).toEqual(referenceUniforms(4_000_000_000, 7, 2, 101));
  });

  it('normals have the right moments, and neighbouring blocks are uncorrelated', () => {
    const count = 400_000;
    const [a, b] = [0, 1].map((block) => fillNormals(new Float64Array(count), { seed: 1, block, stream: 0 }));
    const mean = (f: (x: number, i: number) => number) => a.reduce((sum, x, i) => sum + f(x, i), 0) / count;
    const fourErrors = (variance: number) => 4 * Math.sqrt(variance / count);
    expect(Math.abs(mean((x) => x))).toBeLessThan(fourErrors(1));
    expect(Math.abs(mean((x) => x * x) - 1)).toBeLessThan(fourErrors(2));
    expect(Math.abs(mean((x) => x ** 4) - 3)).toBeLessThan(fourErrors(96));
    expect(Math.abs(mean((x, i) => x * b[i]))).toBeLessThan(fourErrors(1));
    expect(Math.abs(mean((x, i) => x * a[(i + 2) % count]))).toBeLessThan(fourErrors(1));
  });
});
