import { linspace } from '../../numerics/quadrature.ts';
import type { ForwardVarianceOption } from '../../products/forward-variance-option.ts';
import type { Trade } from '../../products/trade.ts';
import { vixExpiryOf, type VixOption } from '../../products/vix.ts';
import type { Chart, Series } from '../details.ts';
import { marketMethods } from '../methods.ts';
import { legOf, type Setting } from '../pricer.ts';
import { lawOf, spreadOf } from '../variance/dispersion.ts';
import { lognormalLaw, mapped } from '../variance/law.ts';
import { varianceLaw } from '../variance/options.ts';
import { meanOf, outlookOf } from '../variance/outlook.ts';
import { futureOf } from '../vix/future.ts';
import { forwardVarianceVol, vixSmileBy } from '../vix/options.ts';
import { densitySeries, lawChart } from './charts.ts';

function vixLaw(option: VixOption, setting: Setting): Chart {
  const [years] = setting.contract.times();
  const expiry = vixExpiryOf(option);
  const future = futureOf(setting.market, expiry, years);
  const smile = vixSmileBy(expiry, years, setting);
  const deviation = smile.vol(0) * Math.sqrt(years);
  const points = linspace(-3 * deviation, 3.5 * deviation, deviation > 0 ? 121 : 0).map((k) => {
    const x = future * Math.exp(k);
    return { x, y: Math.max((100 * smile.density(k)) / x, 0) };
  });
  return lawChart('the VIX at expiry', [{ name: 'Density', kind: 'area', points }], option.strike);
}

function forwardLaw(option: ForwardVarianceOption, setting: Setting): Chart | undefined {
  const { dates, startYears, endYears } = legOf(setting.contract);
  if (!setting.contract.window || startYears <= 0) return undefined;
  const mean = meanOf(outlookOf(option, setting));
  const law = lognormalLaw(forwardVarianceVol(dates[0], startYears, endYears, setting) ** 2 * startYears);
  const series = densitySeries(
    'Lognormal',
    mapped(law, (share) => Math.sqrt(mean * share)),
  );
  return lawChart('the swap rate at exercise', [series], option.strike);
}

/** The law on which a nonlinear payoff was priced; undefined for the other products. */
export function lawChartOf(trade: Trade, setting: Setting): Chart | undefined {
  if (trade.product === 'vix-option') return vixLaw(trade, setting);
  if (trade.product === 'forward-variance-option') return forwardLaw(trade, setting);
  const { rule } = setting.contract.leg ?? {};
  const plain = rule && rule.lower === 0 && rule.upper === Infinity && !rule.levelWeighted;
  if (!plain || !marketMethods(trade).includes('carr-lee')) return undefined;
  const [outlook, spread] = [outlookOf(trade, setting), spreadOf(trade, setting)];
  const by = (name: string, method: Setting['method']): Series =>
    densitySeries(name, mapped(varianceLaw(outlook, lawOf(spread, { ...setting, method })), Math.sqrt));
  const series = [by('Carr–Lee', 'carr-lee'), { ...by('Lognormal', 'lognormal'), kind: 'line' as const }];
  const struck = trade.product !== 'target-volatility-option' && 'strike' in trade;
  return lawChart('realised volatility', series, struck ? trade.strike : undefined);
}
