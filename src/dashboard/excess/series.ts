import { isPartial } from '../../mortality/partial-years.ts';
import type { PeriodSelection, PeriodSeries } from '../../mortality/period-series.ts';
import type { Context } from '../context.ts';

/** The deaths that a baseline or a total may rest on, which those of a year marked as partial are not. */
export async function excessSeries(
  selection: PeriodSelection,
  { data, catalog, signal }: Pick<Context, 'data' | 'catalog' | 'signal'>,
): Promise<PeriodSeries[]> {
  const all = await data.deathsByPeriod(selection, signal);
  if (!catalog.markedPartial) return all;
  return all
    .map((series) => {
      // Counted records have only the weeks and months that they cover in whole.
      const isWhole = (_: number, at: number): boolean =>
        (Boolean(catalog.counts) && series.unit !== 'year') ||
        !isPartial(catalog, series.year[at]!, series.country_code);
      const { year, period, deaths } = series;
      return {
        ...series,
        year: year.filter(isWhole),
        period: period.filter(isWhole),
        deaths: deaths.filter(isWhole),
      };
    })
    .filter(({ year }) => year.length > 0);
}
