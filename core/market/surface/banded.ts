import { BAND } from './basis.ts';

/** A symmetric system with BAND diagonals on and above the main one, built up from weighted rows. */
export class BandedSystem {
  private readonly size: number;
  /** Entry (i, i + d) is at i × BAND + d. */
  private readonly matrix: Float64Array;
  /** The right-hand side, and after `solve` the solution. */
  readonly vector: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.matrix = new Float64Array(size * BAND);
    this.vector = new Float64Array(size);
  }

  clear(): void {
    this.matrix.fill(0);
    this.vector.fill(0);
  }

  /** Adds weight × row rowᵀ to the matrix and force × row to the vector. The row starts at unknown `first`. */
  add(first: number, rows: Float64Array, at: number, weight: number, force: number): void {
    const { matrix, vector } = this;
    for (let i = 0; i < BAND; i++) {
      const value = rows[at + i];
      vector[first + i] += force * value;
      const scaled = weight * value;
      const base = (first + i) * BAND - i;
      for (let j = i; j < BAND; j++) matrix[base + j] += scaled * rows[at + j];
    }
  }

  /** Solves for the unknowns from `from` up to `to`, by LDLᵀ; the others are held at zero. */
  solve(from: number, to: number): void {
    const { matrix, vector } = this;
    vector.fill(0, 0, from);
    vector.fill(0, to, this.size);
    for (let i = from; i < to; i++) {
      const row = i * BAND;
      // A pivot lost to rounding belongs to a direction that other unknowns already span: hold it still.
      if (!(matrix[row] > 0)) matrix[row] = Infinity;
      for (let d = 1; d < BAND && i + d < to; d++) {
        const factor = matrix[row + d] / matrix[row];
        for (let e = d; e < BAND; e++) matrix[(i + d) * BAND + e - d] -= factor * matrix[row + e];
        vector[i + d] -= factor * vector[i];
      }
    }
    for (let i = to - 1; i >= from; i--) {
      let sum = vector[i];
      for (let d = 1; d < BAND && i + d < to; d++) sum -= matrix[i * BAND + d] * vector[i + d];
      vector[i] = sum / matrix[i * BAND];
    }
  }
}
