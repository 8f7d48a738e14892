import { exponentials } from '../../numerics/exponentials.ts';
import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import { yearsUntil } from '../../time/moment.ts';
import { dynamicsOf } from '../cont-kokholm/dynamics.ts';
import { skeletonOf, type SkeletonStep } from '../cont-kokholm/skeleton.ts';
import { vixAt } from '../cont-kokholm/window.ts';
import { BLOCK_PATHS } from '../model.ts';
import type { Family, JointFile } from './file.ts';

/** What fixes the paths and what is read off them. */
export type Design = Pick<JointFile, 'date' | 'time' | 'prior' | 'seed' | 'paths' | 'basis' | 'families'>;

/** A block of paths on one of the prior's dates. */
interface Stop {
  readonly step: SkeletonStep;
  readonly level: Float64Array;
  /** The model's own VIX, without the basis. Only on a VIX expiry. */
  readonly vix: Float64Array;
}

/** What a family reads: the state that its hats are laid on, and the amount that they multiply. */
export interface Reading {
  readonly state: Float64Array;
  readonly amount: Float64Array;
}

export interface Reader {
  draw(block: number): void;
  /** Of the block last drawn. The arrays last until the next call. */
  read(family: Family): Reading;
}

export function readerOf(design: Design): Reader {
  const { prior, families } = design;
  const dynamics = dynamicsOf(prior, design);
  const last = families.reduce(
    (latest, { date, until = date }) => (until > latest ? until : latest),
    design.date,
  );
  const lastInterval = prior.intervals.findIndex(({ end }) => end === last);
  // A drift condition on the last date looks one interval further.
  const beyond = families.some(({ kind, date }) => date === last && kind.startsWith('drift'));
  const horizon = prior.intervals[lastInterval + Number(beyond)];
  if (!horizon)
    throw new Refusal(`The joint model's conditions run past its last interval. Calibrate it again.`);
  const skeleton = skeletonOf(dynamics, yearsUntil(design, horizon.end, horizon.settlement), design.seed);
  const row = (): Float64Array => new Float64Array(BLOCK_PATHS);
  const stops: Stop[] = skeleton.steps.map((step) => ({ step, level: row(), vix: row() }));
  const indexOf = new Map<IsoDate, number>(skeleton.steps.map(({ tenor }, i) => [tenor.endDate, i + 1]));
  const stopOn = (date: IsoDate, ahead = 0): Stop => stops[(indexOf.get(date) ?? 0) + ahead];
  const vixDates = new Set(
    families.filter(({ kind, until }) => kind === 'vix' || until).map(({ date }) => date),
  );
  const vixStops = [...vixDates].map((date) => ({
    ...stopOn(date),
    at: vixAt(dynamics, stopOn(date).step.tenor.start),
  }));
  const basis = new Map(design.basis.map(({ expiry, factor }) => [expiry, factor]));
  const [state, amount, ones, zeros] = [row(), row(), row().fill(1), row()];

  function draw(block: number): void {
    skeleton.draw(block);
    for (const { step, level } of stops) exponentials(step.logLevel, level);
    for (const { step, vix, at } of vixStops) {
      const factors = { now: step, atTenor: step };
      for (let path = 0; path < BLOCK_PATHS; path++) vix[path] = at(factors, path);
    }
  }

  function readWindow(hedgedOnce: boolean, from: Stop, to: Stop): Reading {
    const rate = 2 / (to.step.tenor.start - from.step.tenor.start);
    for (let path = 0; path < BLOCK_PATHS; path++) {
      const gain = hedgedOnce
        ? to.level[path] / from.level[path] - 1
        : to.step.gain[path] - from.step.gain[path];
      amount[path] = from.vix[path] ** 2 - rate * (gain - to.step.logLevel[path] + from.step.logLevel[path]);
    }
    return { state: from.vix, amount };
  }

  function read({ kind, date, until = date, forward = 1 }: Family): Reading {
    const here = stopOn(date);
    switch (kind) {
      case 'mass':
        return { state: ones, amount: zeros };
      case 'index':
        return { state: here.level, amount: ones };
      case 'vix': {
        const scale = (100 * (basis.get(date) ?? 1)) / forward;
        for (let path = 0; path < BLOCK_PATHS; path++) state[path] = scale * here.vix[path];
        return { state, amount: ones };
      }
      case 'log-contract':
        for (let path = 0; path < BLOCK_PATHS; path++)
          state[path] = 2 * (here.step.gain[path] - here.step.logLevel[path]);
        return { state, amount: here.step.gain };
      case 'drift-by-level': {
        const { level } = stopOn(date, 1);
        for (let path = 0; path < BLOCK_PATHS; path++) amount[path] = level[path] / here.level[path] - 1;
        return { state: here.step.logLevel, amount };
      }
      case 'drift-by-variance': {
        const { gain } = stopOn(date, 1).step;
        for (let path = 0; path < BLOCK_PATHS; path++) amount[path] = gain[path] - here.step.gain[path];
        return { state: here.step.ratio, amount };
      }
      case 'window-return':
      case 'window-variance':
        return readWindow(kind === 'window-return', here, stopOn(until));
    }
  }
  return { draw, read };
}
