import { group } from 'd3-array';
import type { Chart } from '../../charts/figure.ts';
import type { Value } from '../../mortality/observation.ts';
import type { Link } from '../../page/page.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { bars, lines, type Mark } from '../figure/marks.ts';
import { lineNames, metricOverYears } from '../figure/over-years.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { ROUTES } from '../routes.ts';
import type { MetricSeries, Profile } from './profile.ts';

/** The page that takes such a figure further. `codes` are its places. */
function furtherLink(metric: ChosenMetric, codes: string[], profile: Profile, { link }: Context): Link {
  const { country_code, year, gender } = profile;
  const choice = { gender, age_group: metric.coversAgeGroup ? metric.age_group : undefined };
  if (codes.length > 1) {
    const slots = Object.fromEntries(codes.map((code, index) => [`country${index + 1}`, code]));
    const href = link(ROUTES.compare, { ...slots, ...choice, metric: metric.name });
    return { label: 'Compare with other places', href };
  }
  if (metric.quantity === 'years')
    return { label: 'See the life table', href: link(ROUTES.lifeTable, { country_code, year, gender }) };
  if (metric.against === 'standard')
    return { label: 'Fit a trend', href: link(ROUTES.trend, { country_code, gender, metric: metric.name }) };
  return { label: 'Choose other years or ages', href: link(ROUTES.oneCountry, { country_code, ...choice }) };
}

/** One metric over the place's years, beside its region and the world where it is comparable. */
export function trendFigure(
  { metric, own, beside }: MetricSeries,
  profile: Profile,
  size: Chart['size'],
  context: Context,
): FigureSpec & { link: Link } {
  const isKnown = ({ value }: Value): boolean => value !== null;
  const [from, to] = [own.find(isKnown)!.year, own.findLast(isKnown)!.year];
  const inSpan = [...own, ...beside].filter(({ year }) => year >= from && year <= to);
  const byPlace = [...group(inSpan, ({ country_code }) => country_code).values()].filter((line) =>
    line.some(isKnown),
  );
  const figure = metricOverYears(metric, byPlace.flat(), context.catalog);
  const name = lineNames(figure.rows, context.catalog);
  const mark = (): Mark => {
    if (from === to) return bars(figure.rows, { x: name });
    return metric.quantity === 'count'
      ? bars(figure.rows, { x: 'year' })
      : lines(figure.rows, { x: 'year', series: name });
  };
  return {
    ...figure,
    subject: { ...figure.subject, places: [profile.country_code] },
    shown: ['country_name', 'year', metric.key],
    marks: [mark()],
    style: { size, color: 0, horizontal: from === to },
    link: furtherLink(metric, figure.subject.places!, profile, context),
  };
}
