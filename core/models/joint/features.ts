import { jointFeaturesKernel } from '../../numerics/generated/joint-features.ts';
import { BLOCK_PATHS } from '../model.ts';
import { isOptions } from './file.ts';
import { layoutOf, nodesOf } from './layout.ts';
import { readerOf, type Design } from './reader.ts';

/** A row a path, and in it an entry a family: the first of its two columns, and their two values. */
export interface Features {
  readonly families: number;
  readonly columns: Uint16Array;
  readonly values: Float32Array;
}

/** Writes a block's features from row `first` on. */
export type FeatureWriter = (block: number, out: Features, first: number) => void;

export function featureWriter(design: Design): FeatureWriter {
  const reader = readerOf(design);
  const { families } = design;
  const { places } = layoutOf(families);
  const nodes = families.map(nodesOf);
  const mostNodes = Math.max(...nodes.map(({ length }) => length));
  const entries = BLOCK_PATHS * families.length;

  return (block, out, first) => {
    reader.draw(block);
    const kernel = jointFeaturesKernel.shared();
    const [states, amounts, knots, columns, values] = kernel.scratch(
      BLOCK_PATHS,
      BLOCK_PATHS,
      mostNodes,
      entries / 4,
      entries,
    );
    families.forEach((family, i) => {
      const { state, amount } = reader.read(family);
      states.set(state);
      amounts.set(amount);
      knots.set(nodes[i]);
      const place = [
        states.byteOffset,
        amounts.byteOffset,
        columns.byteOffset + 2 * i,
        values.byteOffset + 8 * i,
        families.length,
        places[i].firstColumn,
      ] as const;
      // An option's payoff goes on beyond the last strike; a condition's hats stay bounded.
      const [least, most] = isOptions(family.kind) ? [-Infinity, Infinity] : [0, 1];
      if (nodes[i].length === 0) kernel.exports.writePairs(...place);
      else kernel.exports.writeHats(...place, knots.byteOffset, nodes[i].length, least, most);
    });
    out.columns.set(new Uint16Array(columns.buffer, columns.byteOffset, entries), first * families.length);
    out.values.set(
      new Float32Array(values.buffer, values.byteOffset, 2 * entries),
      2 * first * families.length,
    );
  };
}
