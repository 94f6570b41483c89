import type { Chart, Point } from '../charts/figure.ts';
import { formatInterval, formatNumber } from '../format.ts';
import { byName } from '../mortality/catalog.ts';
import { CAUTIONS } from '../mortality/measures/measure.ts';
import { type Metric, metricValue } from '../mortality/metrics.ts';
import type { Measurement } from '../mortality/observation.ts';
import type { Panel, RankingEntry } from '../page/page.ts';

/** Such a value would often be the highest or lowest by accident. */
export const restsOnRounding = ({ caution }: Pick<Measurement, 'caution'>): boolean =>
  caution === CAUTIONS.rounded;

export function plotted(metric: Metric, row: Measurement): Pick<Point, 'y' | 'low' | 'high' | 'unreliable'> {
  const y = metricValue(metric, row);
  if (restsOnRounding(row)) return { y, unreliable: true };
  const [low, high] = [row[`${metric.key}_lower`], row[`${metric.key}_upper`]];
  return low == null || high == null ? { y } : { y, low, high };
}

export function styleOf({ decimals, unit, color }: Metric): Pick<Chart, 'decimals' | 'unit' | 'color'> {
  return { decimals, unit, color };
}

/** Highest first, with missing values last. */
export function ranked<M extends Measurement>(metric: Metric, rows: M[]): M[] {
  return rows.toSorted((a, b) => (metricValue(metric, b) ?? -1) - (metricValue(metric, a) ?? -1));
}

export function rankingOf(
  title: string,
  metric: Metric,
  rows: Measurement[],
  hrefOf: (code: string) => string,
): Panel['ranking'] {
  const entryOf = (row: Measurement): RankingEntry => {
    const { y, low, high } = plotted(metric, row);
    const interval = low == null || high == null ? undefined : formatInterval(low, high, metric.decimals);
    return {
      label: row.country_name,
      value: formatNumber(y!, metric.decimals),
      interval,
      href: hrefOf(row.country_code),
    };
  };
  const known = ranked(metric, rows).filter((row) => metricValue(metric, row) !== null);
  return {
    title,
    entries: known.filter((row) => !restsOnRounding(row)).map(entryOf),
    unranked: known
      .filter(restsOnRounding)
      .map(entryOf)
      .sort((a, b) => byName(a.label, b.label)),
  };
}
