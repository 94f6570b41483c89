import { counted } from '../../format.ts';
import type { Gender } from '../../mortality/gender.ts';
import { DEATHS, type Metric, metricValue } from '../../mortality/metrics.ts';
import { combine, type Measurement, type Observation } from '../../mortality/observation.ts';
import { isWorld } from '../../mortality/places.ts';
import { addRateInterval } from '../../mortality/rate-interval.ts';
import { type ColumnKey, columnsOf } from '../columns.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { openingPlaces } from '../fields.ts';
import { intervalNotes } from '../intervals.ts';
import { placesNamed, yearsNamed } from '../naming.ts';
import { plotted, styleOf } from '../points.ts';
import { ROUTES } from '../routes.ts';
import { basicMetrics } from '../shown-metrics.ts';
import { inSentence, metricTitle } from '../wording.ts';
import { yearSeries } from '../year-series.ts';

interface Series {
  /** `187 countries combined`, or the name of a single place. */
  where: string;
  rows: Measurement[];
  notes: string[];
  isCombined?: boolean;
}

export interface Trend extends Pick<Series, 'where' | 'rows'> {
  figures: UnsourcedPanel[];
}

const hasFigures = (row: Measurement): boolean =>
  row.deaths !== null || row.rate !== null || row.standardized_rate != null;

const ofOnePlace = (rows: Measurement[], notes: string[] = []): Series => ({
  where: inSentence(rows[0]!.country_name),
  rows,
  notes,
});

/** Combines only countries, since other places may overlap, and only those with figures in every year, or a newcomer would look like a rise. */
function ofCountries(observations: Observation[], { catalog, years }: Context): Series | undefined {
  const complete: Observation[][] = [];
  const [others, partial]: [Observation[], Observation[]] = [[], []];
  for (const [index, { kind }] of catalog.places.entries()) {
    const series = observations.slice(index * years.length, (index + 1) * years.length);
    if (kind !== 'country') others.push(series[0]!);
    else if (series.every(hasFigures)) complete.push(series);
    else partial.push(series[0]!);
  }
  const notes = [
    others.length > 0 && `Only countries are added up, which leaves out ${placesNamed(others)}.`,
    partial.length > 0 && `Left out, as not there in every year: ${placesNamed(partial)}.`,
  ].filter((note) => note !== false);
  if (complete.length <= 1) return complete[0] && ofOnePlace(complete[0], notes);
  const where = `${counted(complete.length, 'country', 'countries')} combined`;
  const rows = complete[0]!.map(({ year, age_group, gender, cause }, index) => {
    const parts = complete.map((series) => series[index]!);
    const derived = parts.find((part) => part.derived)?.derived;
    const total = combine(parts);
    addRateInterval(total, catalog);
    return {
      country_code: '',
      country_name: where,
      year,
      age_group,
      gender,
      cause,
      derived,
      ...total,
    };
  });
  return { where, rows, notes, isCombined: true };
}

/** The publisher's World, or else the countries combined. Standardized rates cannot be, so one place stands for them. */
async function seriesOf(
  context: Context,
  metrics: Metric[],
  age_group: string,
  gender: Gender,
): Promise<Series | undefined> {
  const { catalog, measure } = context;
  const rowsOf = (code: string): Promise<Measurement[]> =>
    measure(metrics.at(-1)!, { places: [code], genders: [gender] }, age_group);
  const world = catalog.places.find(isWorld);
  const own = world && (await rowsOf(world.code));
  if (own?.some(hasFigures)) return ofOnePlace(own);
  if (catalog.places.length === 1 || metrics.length === 1)
    return ofOnePlace(await rowsOf(openingPlaces(catalog)[0]!));
  return ofCountries(await measure(DEATHS, { genders: [gender] }, age_group), context);
}

export async function combinedTrend(
  context: Context,
  age_group: string,
  gender: Gender,
): Promise<Trend | undefined> {
  const { catalog, years, link } = context;
  const metrics = basicMetrics(catalog, age_group);
  const series = await seriesOf(context, metrics, age_group, gender);
  if (!series) return undefined;
  const { where, rows: all, notes, isCombined } = series;
  const hrefs = years.map((year) => link(ROUTES.allCountries, { year, age_group, gender }));
  const keys: ColumnKey[] = ['year', 'age_group', 'gender', 'deaths', 'rate'];
  const known = metrics.filter((metric) => all.some((row) => metricValue(metric, row) !== null));
  const figures = known.map((metric): UnsourcedPanel => {
    const { rows, span, notes: spanNotes } = yearSeries(metric, all, catalog);
    return {
      id: metric.key,
      title: metricTitle(metric, where, age_group, gender, span),
      subtitle: metric.explanation,
      columns: columnsOf(keys, ['year', metric.key]),
      rows,
      notes: [
        ...(isCombined && metric.key === 'rate'
          ? ['The rate is total deaths ÷ total population, not the mean of the rates.']
          : []),
        ...notes,
        ...spanNotes,
        ...intervalNotes(metric, rows, yearsNamed, catalog),
      ],
      chart: {
        kind: 'bar',
        size: known.length === 1 ? 'wide' : 'half',
        sequential: true,
        ...styleOf(metric),
        points: rows.map((row, index) => ({ x: row.year, ...plotted(metric, row), href: hrefs[index] })),
      },
    };
  });
  return { where, rows: all, figures };
}
