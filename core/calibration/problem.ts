import type { Market } from '../market/market.ts';
import type { ContKokholmFile } from '../models/cont-kokholm/file.ts';
import type { Model } from '../models/model.ts';
import type { JointReport } from './joint/report.ts';
import type { SelectedQuotes } from './quotes.ts';
import type { Measured } from './report.ts';
import type { CalibrationSettings } from './settings.ts';

/** What every model's calibration starts from. Its bounds and locks have been checked. */
export interface Problem {
  readonly market: Market;
  readonly settings: CalibrationSettings;
  readonly quotes: SelectedQuotes;
}

/** What it ends with. */
export interface Fitted<File> {
  readonly file: File;
  readonly warnings: readonly string[];
  /** The file's model, where the fit has built it already and building is costly. */
  readonly model?: Model;
  /** Of the joint model: the prior as calibrated, and what the fit measured on its weighted paths. */
  readonly weighted?: {
    readonly prior: ContKokholmFile;
    readonly measured: Measured;
    readonly joint: JointReport;
  };
}
