import { constraintCount, isOptions, type Family } from './file.ts';

// A family reads a path through hat functions on its knots, of which only two are not zero. Those are
// its columns. Each constraint is a fixed combination of them, so hundreds of options cost a path little.

/** Where a family's columns and constraints lie among all. */
export interface Place {
  readonly firstColumn: number;
  readonly firstConstraint: number;
  /** One row a constraint: its weight on each of the family's columns. */
  readonly loadings: readonly (readonly number[])[];
}

export interface Layout {
  readonly places: readonly Place[];
  readonly columns: number;
  readonly constraints: number;
}

/** A payoff that is straight beyond the strikes is exact on hats that go on from one more node each side. */
export const nodesOf = ({ kind, knots }: Family): number[] =>
  isOptions(kind) ? [0, ...knots, (knots.at(-1) ?? 0) + 1] : knots;

function loadingsOf(family: Family): number[][] {
  if (!isOptions(family.kind)) {
    const count = constraintCount(family);
    return Array.from({ length: count }, (_, row) =>
      Array.from({ length: Math.max(count, 2) }, (__, column) => Number(row === column)),
    );
  }
  const nodes = nodesOf(family);
  const option = (strike: number): number[] =>
    nodes.map((node) => Math.max(strike < 1 ? strike - node : node - strike, 0));
  return [nodes.map((node) => node - 1), ...family.knots.map(option)];
}

export function layoutOf(families: readonly Family[]): Layout {
  let [columns, constraints] = [0, 0];
  const places = families.map((family) => {
    const place = { firstColumn: columns, firstConstraint: constraints, loadings: loadingsOf(family) };
    columns += place.loadings[0].length;
    constraints += place.loadings.length;
    return place;
  });
  return { places, columns, constraints };
}

/** The multipliers of the columns that give the same function of a path as these of the constraints. */
export function toColumns({ places, columns }: Layout, multipliers: ArrayLike<number>): Float64Array {
  const out = new Float64Array(columns);
  for (const { firstColumn, firstConstraint, loadings } of places)
    loadings.forEach((row, i) => {
      for (let j = 0; j < row.length; j++) out[firstColumn + j] += row[j] * multipliers[firstConstraint + i];
    });
  return out;
}

/** The means of the constraints, from those of the columns. */
export function toConstraints({ places, constraints }: Layout, means: Float64Array): Float64Array {
  const out = new Float64Array(constraints);
  for (const { firstColumn, firstConstraint, loadings } of places)
    for (let i = 0; i < loadings.length; i++) {
      const row = loadings[i];
      let sum = 0;
      for (let j = 0; j < row.length; j++) sum += row[j] * means[firstColumn + j];
      out[firstConstraint + i] = sum;
    }
  return out;
}

/** Combines the rows of a matrix, one for each column, into one for each constraint. Most loadings are nil. */
function rowsToConstraints(
  { places, constraints }: Layout,
  matrix: Float64Array,
  width: number,
): Float64Array {
  const out = new Float64Array(constraints * width);
  for (const { firstColumn, firstConstraint, loadings } of places)
    loadings.forEach((row, i) =>
      row.forEach((loading, j) => {
        const [to, from] = [(firstConstraint + i) * width, (firstColumn + j) * width];
        if (loading !== 0) for (let k = 0; k < width; k++) out[to + k] += loading * matrix[from + k];
      }),
    );
  return out;
}

/** The same for second moments, from the lower triangle of the columns' matrix, whose upper one it fills in. */
export function matrixToConstraints(layout: Layout, matrix: Float64Array): Float64Array {
  const { columns, constraints } = layout;
  for (let i = 0; i < columns; i++)
    for (let j = 0; j < i; j++) matrix[j * columns + i] = matrix[i * columns + j];
  const half = rowsToConstraints(layout, matrix, columns);
  const turned = new Float64Array(half.length);
  for (let i = 0; i < constraints; i++)
    for (let j = 0; j < columns; j++) turned[j * constraints + i] = half[i * columns + j];
  return rowsToConstraints(layout, turned, constraints);
}

export const gather = (
  families: readonly Family[],
  field: 'targets' | 'tolerances' | 'multipliers',
): Float64Array => Float64Array.from(families.flatMap((family) => family[field]));
