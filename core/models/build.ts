import type { Moment } from '../time/moment.ts';
import { contKokholmModel } from './cont-kokholm/model.ts';
import type { ModelFile } from './file.ts';
import { hestonModel } from './heston/model.ts';
import type { Model } from './model.ts';

/** The model of a file, with time counted from `moment`. Cheap: every worker builds its own. */
export function buildModel(file: ModelFile, moment: Moment): Model {
  switch (file.model) {
    case 'heston':
      return hestonModel(file);
    case 'cont-kokholm':
      return contKokholmModel(file, moment);
  }
}
