// Home's deaths and rates over the years, for all of the data set's places together.
import { group } from 'd3-array';
import { counted } from '../../format.ts';
import { flagsWeighing, hasFlag } from '../../mortality/flags.ts';
import type { Gender } from '../../mortality/gender.ts';
import { addRateInterval } from '../../mortality/intervals.ts';
import { combine, type Observation, type Value } from '../../mortality/observation.ts';
import { holdsAll } from '../../mortality/places.ts';
import { basicMetrics, basicValue, type MetricValues, measureBasics } from '../basic-metrics.ts';
import type { Context } from '../context.ts';
import { metricColumns } from '../figure/columns.ts';
import { bars } from '../figure/marks.ts';
import { metricOverYears } from '../figure/over-years.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { openingPlaces } from '../form/fields.ts';
import { ROUTES } from '../routes.ts';
import { placesNamed } from '../words/naming.ts';
import { inPlace, inSentence } from '../words/phrases.ts';

export interface Trend {
  /** `187 countries combined`, or the name of a single place. */
  where: string;
  /** It holds only the metrics that have a value in some year. */
  measured: MetricValues[];
  isCombined?: boolean;
  notes?: (string | false)[];
}

const withAnyValue = (measured: MetricValues[]): MetricValues[] =>
  measured.filter(({ values }) => values.some(({ value }) => value !== null));

async function ofOnePlace(code: string, age_group: string, gender: Gender, context: Context): Promise<Trend> {
  const measured = await measureBasics({ places: [code], genders: [gender] }, age_group, context);
  return { where: inSentence(measured[0]!.values[0]!.country_name), measured: withAnyValue(measured) };
}

/** Only countries are combined, since other places may overlap. They must be there in every year, or a newcomer would look like a rise. */
async function ofCountries(age_group: string, gender: Gender, context: Context): Promise<Trend | undefined> {
  const { catalog, years } = context;
  const cells = await context.observe(age_group, { genders: [gender] });
  const byPlace = group(
    cells.filter(({ deaths, rate }) => deaths !== null || rate !== null),
    ({ country_code }) => country_code,
  );
  const places = catalog.places.map(({ code, name, kind }) => ({
    country_name: name,
    kind,
    cells: byPlace.get(code),
  }));
  const others = places.filter(({ kind }) => kind !== 'country');
  const partial = places.filter((place) => place.kind === 'country' && place.cells?.length !== years.length);
  const complete = places.flatMap((place) =>
    place.kind === 'country' && place.cells?.length === years.length ? [place.cells] : [],
  );
  const notes = [
    others.length > 0 && `Only countries are added up, which leaves out ${placesNamed(others)}.`,
    partial.length > 0 && `Left out, as not there in every year: ${placesNamed(partial)}.`,
  ];
  if (complete.length === 0) return undefined;
  if (complete.length === 1)
    return { ...(await ofOnePlace(complete[0]![0]!.country_code, age_group, gender, context)), notes };

  const where = `${counted(complete.length, 'country', 'countries')} combined`;
  const totals = complete[0]!.map(({ year, cause }, index): Observation => {
    const parts = complete.map((own) => own[index]!);
    const derived = parts.find((part) => hasFlag(part, 'derived'));
    const total = combine(parts);
    addRateInterval(total, catalog);
    const flags = derived ? flagsWeighing(derived, 'describes') : [];
    return { country_code: '', country_name: where, year, age_group, gender, cause, ...total, flags };
  });
  const measured = basicMetrics(catalog, age_group)
    .filter(({ read }) => read)
    .map((metric) => ({ metric, values: totals.map((total) => basicValue(metric, total, catalog)) }));
  return { where, measured: withAnyValue(measured), isCombined: true, notes };
}

/** The publisher's World, or else the countries combined. Standardized rates cannot be, so one place stands for them. */
export async function combinedTrend(
  age_group: string,
  gender: Gender,
  context: Context,
): Promise<Trend | undefined> {
  const { catalog } = context;
  const world = catalog.places.find(holdsAll);
  const ofWorld = world && (await ofOnePlace(world.code, age_group, gender, context));
  if (ofWorld?.measured.length) return ofWorld;
  const canCombine = catalog.places.length > 1 && basicMetrics(catalog, age_group).length > 1;
  return canCombine
    ? ofCountries(age_group, gender, context)
    : ofOnePlace(openingPlaces(catalog)[0]!, age_group, gender, context);
}

export function trendFigures(
  { where, measured, isCombined, notes = [] }: Trend,
  { catalog, link }: Context,
): FigureSpec[] {
  const href = ({ year, age_group, gender }: Value): string =>
    link(ROUTES.allCountries, { year, age_group, gender });
  return measured.map(({ metric, values }) => {
    const figure = metricOverYears(metric, values, catalog);
    return {
      ...figure,
      subject: isCombined ? { ...figure.subject, places: undefined, where: inPlace(where) } : figure.subject,
      ...metricColumns(metric, ['year', 'age_group', 'gender']),
      marks: [bars(figure.rows, { x: 'year', href })],
      style: { size: measured.length === 1 ? 'wide' : 'half' },
      notes: [
        isCombined &&
          metric.quantity === 'rate' &&
          'The rate is total deaths ÷ total population, not the mean of the rates.',
        ...notes,
        ...figure.notes,
      ],
    };
  });
}
