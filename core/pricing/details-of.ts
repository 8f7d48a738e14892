import type { Market } from '../market/market.ts';
import { marketOf, resolveTrade } from '../products/resolve.ts';
import type { Trade } from '../products/trade.ts';
import { unlessRefused } from '../refusal.ts';
import type { Chart, Details } from './details.ts';
import { budgetChart, localVolatilityChart, pathChart, weightsChart } from './details/charts.ts';
import { fixingsOf } from './details/fixings.ts';
import { futureHedge, listedHedge, stripHedge } from './details/hedge.ts';
import { lawChartOf } from './details/laws.ts';
import { payoffChart } from './details/payoff-chart.ts';
import { portfolioOf } from './details/portfolio.ts';
import { marketMethods } from './methods.ts';
import type { PricingOptions } from './options.ts';
import { type Setting, Working } from './pricer.ts';
import { valueIn } from './pricers.ts';

const isDrawable = (chart: Chart | undefined): chart is Chart =>
  chart !== undefined &&
  chart.series.some(({ points }) => points.length > 1) &&
  chart.series.every(({ points }) => points.every(({ x, y }) => Number.isFinite(x + y)));

/** What explains a trade's price. A part that the market cannot give is left out. */
export function detailsOf(trade: Trade, snapshot: Market, options: PricingOptions = {}): Details {
  const market = marketOf(trade, snapshot);
  const contract = resolveTrade(trade, market);
  const { leg, settled } = contract;
  const methods = marketMethods(trade, market);
  const method = methods.find((one) => one === options.method) ?? methods[0];
  const setting: Setting = { contract, market, base: market, method, beta: options.beta ?? 0 };
  const working = new Working();
  const estimate = unlessRefused(() => valueIn(trade, { ...setting, working }));
  const found = (name: string): number | undefined => {
    const value = working.steps.find((step) => step.name === name)?.value;
    return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
  };
  const weight = (found('shareInRange') ?? 100) / 100;
  const variance = found('expectedVariance') ?? found('realisedVariance');
  const volatility = found('expectedVolatility') ?? (variance && Math.sqrt(variance));
  const isVix = trade.product === 'vix-future' || trade.product === 'vix-option';
  const level = isVix ? found('future') : unlessRefused(() => market.spot());
  const extrapolated = found('extrapolatedShare');

  const live = settled ? undefined : estimate;
  const portfolio = live && portfolioOf(trade, setting);
  const quoted = (): Pick<Details, 'hedge' | 'quote'> => {
    if (!live) return {};
    if (trade.product === 'vix-future') return futureHedge(trade, setting);
    if (trade.product === 'vix-option' || trade.product === 'european-option')
      return listedHedge(trade, setting);
    return portfolio ? stripHedge(trade, portfolio, live, setting, weight) : {};
  };
  const isCorridor =
    trade.product === 'corridor-variance-swap' || trade.product === 'conditional-variance-swap';
  const charts = [
    payoffChart(trade, contract, { volatility, weight, level }),
    leg && trade.product === 'timer-option' ? budgetChart(trade, leg, market, live?.exerciseDate) : undefined,
    leg && (isCorridor || trade.product === 'gamma-swap')
      ? unlessRefused(() => pathChart(leg, market))
      : undefined,
    portfolio && !portfolio.vegaOnly ? weightsChart(portfolio.holdings[0], market) : undefined,
    live && lawChartOf(trade, setting),
    live && leg && isCorridor ? localVolatilityChart(leg, market) : undefined,
  ];
  return {
    ...quoted(),
    extrapolatedShare: extrapolated === undefined ? undefined : extrapolated / 100,
    fixings: fixingsOf(trade, contract, estimate?.exerciseDate),
    charts: charts.filter(isDrawable),
    comparisons: working.comparisons.filter(
      ({ value }) => typeof value === 'string' || Number.isFinite(value),
    ),
  };
}
