import { parameterValuesOf } from '#core/calibration/values.ts';
import { parseModelFile } from '#core/models/file.ts';
import type { Progress } from '#core/run.ts';
import { markets } from '#electron/desk/collections/markets.ts';
import { sessionMarkets, sessions } from '#electron/desk/collections/sessions.ts';
import { describe, expect, it } from 'vitest';
import { generatedMarket, knownGaussian } from '../core/calibration/generated.ts';
import { openTestDesk } from '../support/desk.ts';

const data = generatedMarket(knownGaussian);

async function deskWithMarket() {
  const opened = openTestDesk();
  return { ...opened, marketId: await opened.workspace.of(markets).add({ name: 'Generated', data }) };
}

describe('a calibration session', () => {
  it('reopens and reruns to the same digits after its market is gone, and notices a changed one', async () => {
    const { desk, workspace, folder, marketId } = await deskWithMarket();
    const { id } = await desk.sessions.calibrate({
      marketId,
      settings: { model: 'cont-kokholm', paths: 2048, seed: 5 },
    });
    const saved = await desk.sessions.get({ id });
    expect(saved).toMatchObject({
      name: 'Cont–Kokholm, Gaussian · SPX 2025-03-03',
      synthetic: true,
      settings: { seed: 5 },
    });
    expect(saved.timings.map(({ stage }) => stage)).toContain('Fitting VIX options');
    await workspace.of(markets).remove(marketId);

    const later = openTestDesk(folder);
    expect(await later.desk.sessions.get({ id })).toEqual(saved);
    expect(await later.desk.sessions.rerun({ id })).toMatchObject({ same: true });
    await later.workspace
      .of(sessions)
      .update(id, (session) => ({ ...session, settings: { ...session.settings, seed: 6 } }));
    expect(await later.desk.sessions.rerun({ id })).toMatchObject({ same: false });
  });

  it('exports as a small model file, or whole for another desk to open', async () => {
    const { desk, marketId } = await deskWithMarket();
    const { id } = await desk.sessions.calibrate({ marketId, settings: { model: 'heston' }, name: 'Monday' });
    const { file, report } = await desk.sessions.get({ id });
    const exported = await desk.sessions.export({ id });
    expect(parseModelFile(JSON.parse(new TextDecoder().decode(exported.bytes)), exported.name)).toEqual(file);

    expect(exported.bytes.length).toBeLessThan(2000);

    const other = openTestDesk().desk;
    const opened = await other.sessions.import({ file: await desk.sessions.export({ id, whole: true }) });
    expect(await other.sessions.get(opened)).toMatchObject({
      name: 'Monday',
      file,
      report: JSON.parse(JSON.stringify(report)),
    });
    expect(await other.sessions.rerun(opened)).toMatchObject({ same: true });
    await expect(other.sessions.import({ file: exported })).rejects.toThrow(
      /holds a model but not its session/,
    );
  });

  it('shares one copy of a market with the others on it, until the last is removed', async () => {
    const { desk, workspace, marketId } = await deskWithMarket();
    const first = await desk.sessions.calibrate({ marketId, settings: { model: 'heston' } });
    const start = parameterValuesOf((await desk.sessions.get(first)).file);
    const second = await desk.sessions.calibrate({ marketId, settings: { model: 'heston', start } });
    expect((await desk.sessions.list()).map(({ name }) => name)).toEqual([
      'Heston · SPX 2025-03-03 (2)',
      'Heston · SPX 2025-03-03',
    ]);
    await desk.sessions.remove(first);
    expect(await workspace.of(sessionMarkets).list()).toHaveLength(1);
    await desk.sessions.remove(second);
    expect(await workspace.of(sessionMarkets).list()).toHaveLength(0);
  });

  it('leaves nothing when it is cancelled', async () => {
    const { desk, workspace, marketId } = await deskWithMarket();
    const stop = new AbortController();
    const onProgress = ({ fraction }: Progress) => fraction > 0 && stop.abort();
    await expect(
      desk.sessions.calibrate(
        { marketId, settings: { model: 'heston' } },
        { signal: stop.signal, onProgress },
      ),
    ).rejects.toThrow('cancelled');
    expect([await desk.sessions.list(), await workspace.of(sessionMarkets).list()]).toEqual([[], []]);
  });

  it('counts the quotes that a selection would take', async () => {
    const { desk, marketId } = await deskWithMarket();
    const preview = (index: object) =>
      desk.sessions.preview({ marketId, settings: { model: 'heston', index } });
    const [all, near] = [await preview({}), await preview({ maxDays: 80, minDelta: 0.25 })];
    expect(all.index).toHaveLength(4);
    expect(near.index.map(({ expiry }) => expiry)).toEqual(['2025-04-17', '2025-05-16']);
    expect(near.index[0].quotes).toBeLessThan(all.index[0].quotes / 2);
  });
});
