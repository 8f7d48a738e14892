// One family's entry in each row of a block of the joint model's features, as joint-sums.ts reads them.
import { PATHS } from './lib/block';
import { splat } from './lib/math';

/** The state and the amount as they are. */
export function writePairs(
  states: usize,
  amounts: usize,
  columns: usize,
  values: usize,
  families: i32,
  firstColumn: i32,
): void {
  for (let path: usize = 0; path < <usize>PATHS; path++) {
    const entry = path * families;
    store<u16>(columns + (entry << 1), firstColumn);
    store<f32>(values + (entry << 3), <f32>load<f64>(states + (path << 3)));
    store<f32>(values + (entry << 3), <f32>load<f64>(amounts + (path << 3)), 4);
  }
}

/** The amount, shared between the knots on either side of the state. The upper one's share has these limits. */
export function writeHats(
  states: usize,
  amounts: usize,
  columns: usize,
  values: usize,
  families: i32,
  firstColumn: i32,
  knots: usize,
  knotCount: i32,
  least: f64,
  most: f64,
): void {
  for (let path: usize = 0; path < <usize>PATHS; path++) {
    const x = load<f64>(states + (path << 3));
    let below: usize = 0;
    // Without a branch, which would be mispredicted half the time.
    for (let span = <usize>knotCount - 1; span > 1; span -= span >> 1)
      below += (span >> 1) & -(<usize>(load<f64>(knots + ((below + (span >> 1)) << 3)) <= x));
    const lower = load<f64>(knots + (below << 3));
    const along = splat((x - lower) / (load<f64>(knots + (below << 3), 8) - lower));
    const share = f64x2.extract_lane(f64x2.pmin(f64x2.pmax(along, splat(least)), splat(most)), 0);
    const amount = load<f64>(amounts + (path << 3));
    const entry = path * families;
    store<u16>(columns + (entry << 1), firstColumn + <i32>below);
    store<f32>(values + (entry << 3), <f32>(amount * (1 - share)));
    store<f32>(values + (entry << 3), <f32>(amount * share), 4);
  }
}
