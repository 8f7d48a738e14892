import { dayNumber } from '../time/date.ts';
import type { Moment } from '../time/moment.ts';
import { DEFAULT_SAMPLING, type Sampling } from './cont-kokholm/mixing.ts';
import { contKokholmModel } from './cont-kokholm/model.ts';
import type { ModelFile } from './file.ts';
import { hestonModel } from './heston/model.ts';
import { jointModel } from './joint/model.ts';
import type { Model } from './model.ts';

/**
 * The model of a file, with time counted from `moment`. Cheap: every worker builds its own.
 * `sampling` is that of a model whose index options rest on a sample.
 */
export function buildModel(file: ModelFile, moment: Moment, sampling: Partial<Sampling> = {}): Model {
  switch (file.model) {
    case 'heston':
      return hestonModel(file, dayNumber(moment.date));
    case 'cont-kokholm':
      return contKokholmModel(file, moment, {
        seed: sampling.seed ?? DEFAULT_SAMPLING.seed,
        paths: sampling.paths ?? DEFAULT_SAMPLING.paths,
      });
    case 'joint':
      return jointModel(file, moment);
  }
}
