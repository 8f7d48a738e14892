// A symmetric banded system, summed from rows and solved in place.
import { splat } from './math';

/** A row touches five neighbouring unknowns. Rows hold a sixth number, zero, to fill three vectors. */
export const BAND = 5;
export const ROW_BYTES: usize = 48;
/** Unknowns have this many zeros on either side, so that no row needs an edge case. */
export const PAD = 4;

/** Entry (i, i + d) of the symmetric system is number d of row i. */
export let matrix: usize = 0;
/** The right-hand side, and then the solution. */
export let vector: usize = 0;

/** Lays a system of `size` rows out from this address. */
export function placeSystem(address: usize, size: usize): void {
  matrix = address;
  vector = matrix + size * ROW_BYTES;
}

export function at(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function put(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function add(array: usize, index: i32, value: f64): void {
  put(array, index, at(array, index) + value);
}

function addLanes(sums: usize, factor: v128, values: usize): v128 {
  const sum = f64x2.add(v128.load(sums), f64x2.mul(factor, v128.load(values)));
  v128.store(sums, sum);
  return sum;
}

/** Adds weight × row rowᵀ to the matrix and force × row to the vector. */
export function addRow(first: i32, row: usize, weight: f64, force: f64): void {
  const sums = vector + ((<usize>first) << 3);
  const forces = splat(force);
  addLanes(sums, forces, row);
  addLanes(sums + 16, forces, row + 16);
  addLanes(sums + 32, forces, row + 32);
  let line = matrix + <usize>first * ROW_BYTES;
  for (let from = row; from < row + 8 * BAND; from += 8, line += ROW_BYTES) {
    const factor = splat(weight * load<f64>(from));
    addLanes(line, factor, from);
    if (from < row + 24) addLanes(line + 16, factor, from + 16);
    if (from === row) addLanes(line + 32, factor, from + 32);
  }
}

export function applyRow(row: usize, first: i32, values: usize): f64 {
  const from = values + ((<usize>first) << 3);
  let sum = 0.0;
  for (let offset: usize = 0; offset < 8 * BAND; offset += 8)
    sum += load<f64>(row + offset) * load<f64>(from + offset);
  return sum;
}

/** By LDLᵀ, for the unknowns from `from` up to `to`; the others are held at zero. */
export function solveSystem(from: i32, to: i32): void {
  for (let i = from; i < to; i++) {
    const line = matrix + <usize>i * ROW_BYTES;
    // A pivot lost to rounding belongs to a direction that other unknowns already span: hold it still.
    const overPivot = at(line, 0) > 0 ? 1 / at(line, 0) : 0;
    put(line, 0, overPivot);
    for (let d = 1; d < BAND; d++) {
      const factor = at(line, d) * overPivot;
      const later = line + <usize>d * ROW_BYTES;
      for (let e = d; e < BAND; e++) put(later, e - d, at(later, e - d) - factor * at(line, e));
      put(vector, i + d, at(vector, i + d) - factor * at(vector, i));
    }
  }
  memory.fill(vector, 0, (<usize>from) << 3);
  memory.fill(vector + ((<usize>to) << 3), 0, 8 * (PAD + 1));
  for (let i = to - 1; i >= from; i--) {
    const line = matrix + <usize>i * ROW_BYTES;
    let sum = at(vector, i);
    for (let d = 1; d < BAND; d++) sum -= at(line, d) * at(vector, i + d);
    put(vector, i, sum * at(line, 0));
  }
}
