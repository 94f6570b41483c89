import { group } from 'd3-array';
import type { Chart } from '../../charts/figure.ts';
import { type Metric, metricValue } from '../../mortality/metrics.ts';
import type { Measurement } from '../../mortality/observation.ts';
import type { Link } from '../../page/page.ts';
import { metricTable } from '../columns.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { placeYearsNamed, reliability } from '../naming.ts';
import { valueNotes } from '../notes.ts';
import { plotted, styleOf } from '../points.ts';
import { ROUTES } from '../routes.ts';
import { inSentence, metricTitle } from '../wording.ts';
import { yearSeries } from '../year-series.ts';
import type { Course, Subject } from './subject.ts';

/** The page that takes such a figure further. `codes` are its places. */
function onward(metric: Metric, codes: string[], subject: Subject, { link }: Context): Link {
  const { country_code, year, gender } = subject;
  const choice = { gender, age_group: metric.ofAgeGroup ? subject.age_group : undefined };
  if (codes.length > 1) {
    const slots = Object.fromEntries(codes.map((code, index) => [`country${index + 1}`, code]));
    const href = link(ROUTES.compare, { ...slots, ...choice, metric: metric.name });
    return { label: 'Compare with other places', href };
  }
  if (metric.key === 'life_expectancy')
    return { label: 'See the life table', href: link(ROUTES.lifeTable, { country_code, year, gender }) };
  if (metric.key === 'standardized_rate')
    return { label: 'Fit a trend', href: link(ROUTES.trend, { country_code, gender, metric: metric.name }) };
  return { label: 'Choose other years or ages', href: link(ROUTES.oneCountry, { country_code, ...choice }) };
}

/** One metric over the place's years, beside its region and the world where it is comparable. */
export function trendFigure(
  { metric, own, beside }: Course,
  subject: Subject,
  size: Chart['size'],
  context: Context,
): UnsourcedPanel & { link: Link } {
  const { catalog, placeName } = context;
  const { country_code, age_group, gender } = subject;
  const isKnown = (row: Measurement): boolean => metricValue(metric, row) !== null;
  const [from, to] = [own.find(isKnown)!.year, own.findLast(isKnown)!.year];
  const inSpan = [...own, ...beside].filter(({ year }) => year >= from && year <= to);
  const lines = new Map(
    [...group(inSpan, (row) => row.country_code)].filter(([, line]) => line.some(isKnown)),
  );
  const { rows, span, notes } = yearSeries(metric, [...lines.values()].flat(), catalog);
  const names = new Map(
    [...lines].map(([code, line]) => [code, placeName(code) + reliability(line.filter(isKnown))]),
  );
  const pointsAt = (position: (row: Measurement) => { x: string | number; series?: string }) =>
    rows.map((row) => ({ ...position(row), ...plotted(metric, row) }));
  const style = { size, ...styleOf(metric), color: 0 };
  const chart: Chart =
    from === to
      ? {
          kind: 'bar',
          horizontal: true,
          ...style,
          points: pointsAt((row) => ({ x: names.get(row.country_code)! })),
        }
      : metric.key === 'deaths'
        ? { kind: 'bar', sequential: true, ...style, points: pointsAt((row) => ({ x: row.year })) }
        : {
            kind: 'line',
            xScale: 'year',
            floating: metric.key === 'life_expectancy',
            ...style,
            points: pointsAt((row) => ({ x: row.year, series: names.get(row.country_code) })),
          };
  return {
    id: metric.key,
    title: metricTitle(metric, inSentence(placeName(country_code)), age_group, gender, span),
    subtitle: metric.explanation,
    ...metricTable(metric, rows, ['country_name', 'year'], {}),
    notes: [...notes, ...valueNotes(metric, rows, placeYearsNamed, catalog)],
    chart,
    link: onward(metric, [...lines.keys()], subject, context),
  };
}
