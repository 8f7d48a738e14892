import { Presets, SingleBar } from 'cli-progress';
import type { Progress } from '#core/run.ts';
import { oneLine } from './text.ts';

/** Shorter work shows no bar at all. */
const DELAY_MS = 400;

/** Drawn on standard error, and only for a terminal. */
export class ProgressBar {
  private readonly started = performance.now();
  private bar: SingleBar | undefined;

  show({ stage, fraction, error }: Progress): void {
    if (!process.stderr.isTTY || performance.now() - this.started < DELAY_MS) return;
    const note = oneLine(error === undefined ? stage : `${stage}, error ${error.toFixed(3)} vol points`);
    if (!this.bar) {
      const format = '{bar} {percentage}%  {note}';
      this.bar = new SingleBar(
        { format, barsize: 24, clearOnComplete: true, linewrap: true },
        Presets.shades_classic,
      );
      this.bar.start(1, fraction, { note });
    }
    this.bar.update(fraction, { note });
  }

  stop(): void {
    this.bar?.stop();
  }
}
