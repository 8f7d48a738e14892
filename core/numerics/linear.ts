import { choleskyKernel } from './generated/cholesky.ts';

/**
 * Overwrites the lower triangle of a symmetric, row-major matrix with its Cholesky factor.
 * False where the matrix is not positive definite.
 */
export function cholesky(matrix: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j <= i; j++) {
      const other = j * size;
      let sum = matrix[row + j];
      for (let k = 0; k < j; k++) sum -= matrix[row + k] * matrix[other + k];
      if (j < i) matrix[row + j] = sum / matrix[other + j];
      else if (sum > 0) matrix[row + j] = Math.sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** Solves L Lᵀ x = b for the factor that `cholesky` left. */
export function choleskySolve(factor: Float64Array, b: ArrayLike<number>): Float64Array {
  const size = b.length;
  const x = Float64Array.from(b);
  for (let i = 0; i < size; i++) {
    let rest = x[i];
    for (let k = 0; k < i; k++) rest -= factor[i * size + k] * x[k];
    x[i] = rest / factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    x[i] /= factor[i * size + i];
    for (let k = 0; k < i; k++) x[k] -= factor[i * size + k] * x[i];
  }
  return x;
}

/** Solves a symmetric system from its lower triangle; undefined where it is not positive definite. */
export function solveSymmetric(matrix: Float64Array, b: ArrayLike<number>): Float64Array | undefined {
  const factor = matrix.slice();
  return cholesky(factor, b.length) ? choleskySolve(factor, b) : undefined;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Rounding can leave a matrix of second moments a hair short of positive definite. */
const ROUNDING = 1e-10;

/** Adds `ridge` to the diagonal of a large matrix of second moments, and gives its Cholesky factor. */
export function ridgedFactor(matrix: Float64Array, ridge: Float64Array): Float64Array | undefined {
  const size = ridge.length;
  for (let i = 0; i < size; i++) matrix[i * (size + 1)] = matrix[i * (size + 1)] * (1 + ROUNDING) + ridge[i];
  // An instance of its own, since a kernel's memory never shrinks.
  const kernel = choleskyKernel.create();
  const [factor] = kernel.scratch(matrix.length);
  factor.set(matrix);
  return kernel.exports.factorise(factor.byteOffset, size) ? factor : undefined;
}
