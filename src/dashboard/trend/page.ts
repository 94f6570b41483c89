import { range } from 'd3-array';
import type { FigureColumn, Point } from '../../charts/figure.ts';
import { type Change, type Joinpoint, MAX_JOINS, yearsToChoose } from '../../demography/joinpoint.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import { agesMeasured } from '../../mortality/measures/index.ts';
import {
  ADULT_MORTALITY,
  type Metric,
  RATE,
  STANDARDIZED_RATE,
  UNDER_FIVE_MORTALITY,
  YEARS_LOST,
} from '../../mortality/metrics.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { choiceField, plainOptions } from '../../page/field.ts';
import { metricTable } from '../columns.ts';
import { definePage } from '../define.ts';
import { countryField, genderField } from '../fields.ts';
import { pastYears } from '../figure-kind.ts';
import { intervalNotes } from '../intervals.ts';
import { lacks } from '../lacks.ts';
import { crudeRateCaution } from '../metric-advice.ts';
import { chosenMetric, metricControls, metricFields, settleMetric } from '../metric-choice.ts';
import { yearsNamed } from '../naming.ts';
import { valueCautions } from '../notes.ts';
import { plotted, styleOf } from '../points.ts';
import { ROUTES } from '../routes.ts';
import { isOffered } from '../shown-metrics.ts';
import { inPlace, inSentence, joined, metricTitle, SEX_WORDS, who, yearSpan } from '../wording.ts';
import { fitTrend } from './fit.ts';
import { averageSentence, segmentLabel, trendSentence } from './sentence.ts';

const RATES = [RATE, STANDARDIZED_RATE, UNDER_FIVE_MORTALITY, ADULT_MORTALITY, YEARS_LOST];
const EACH_YEAR = 'Each year';
const YEARLY_SOURCE = "The UN's World Population Prospects has rates for every country and year from 1950";

const SEGMENT_COLUMNS: FigureColumn[] = [
  { key: 'year_from', label: 'From', format: 'plain' },
  { key: 'year_to', label: 'To', format: 'plain' },
  { key: 'apc', label: 'Change a year, %', format: 2 },
  { key: 'apc_lower', label: 'Lower 95%', format: 2 },
  { key: 'apc_upper', label: 'Upper 95%', format: 2 },
  ...['aapc', 'aapc_lower', 'aapc_upper'].map((key) => ({ key, label: key, hidden: true })),
];

const joinsField = choiceField({
  label: 'Joins',
  noun: 'number of joins',
  options: [{ value: 'auto', label: 'Automatic' }, ...plainOptions(range(MAX_JOINS + 1))],
  fallback: 'auto',
});

const hasAnyRate = (catalog: Catalog): boolean => RATES.some((metric) => isOffered(metric, catalog));

const withBounds = (key: string, { value, lower, upper }: Change): Record<string, number> => ({
  [key]: value,
  [`${key}_lower`]: lower,
  [`${key}_upper`]: upper,
});

/** A point for every year, so that a segment curves truly across a gap. */
const segmentPoints = ({ segments, fitted }: Joinpoint): Point[] =>
  segments.flatMap((segment) => {
    const series = segmentLabel(segment);
    return range(segment.from, segment.to + 1).map((x) => ({ x, y: fitted(x), series }));
  });

/** `The death rate from Malaria among males aged 0–4 years in Chad`. */
function subjectOf(
  { noun, ofAgeGroup }: Metric,
  cause: string,
  ages: string,
  gender: Gender,
  where: string,
): string {
  const whom = ofAgeGroup && ages !== ALL_AGES ? who(ages, gender) : gender !== 'Both' && SEX_WORDS[gender];
  return joined(
    noun.endsWith('rate') ? `The ${noun.toLowerCase()}` : noun,
    cause !== ALL_CAUSES && `from ${cause}`,
    whom && `among ${whom}`,
    inPlace(where).trim(),
  );
}

export const trend = definePage({
  ...ROUTES.trend,
  name: 'Trend',
  section: 'Over time',
  summary: 'How fast a rate rose or fell each year, and when its trend turned.',
  overYears: true,
  suits: (catalog) => hasAnyRate(catalog) && pastYears(catalog).length >= yearsToChoose(1),
  fields: (catalog) => ({
    country_code: countryField(catalog),
    ...metricFields(catalog, STANDARDIZED_RATE, RATES),
    gender: genderField(catalog),
    joins: joinsField,
  }),

  /** With no metric named, an age group too narrow to be standardized gets its own rate. */
  settle(values, catalog, params) {
    const isNarrow = agesMeasured('standardized_rate', values.age_group, catalog) !== values.age_group;
    return settleMetric(
      isNarrow && !params.get('metric') ? { ...values, metric: RATE.name } : values,
      catalog,
    );
  },

  shown: (values) => ['country_code', ...metricControls(values), 'gender', 'joins'],

  async build(values, context) {
    const { catalog, link } = context;
    const { country_code, age_group, gender } = values;
    if (!hasAnyRate(catalog))
      return lacks('no rates, and no populations from which to work them out', YEARLY_SOURCE);
    const years = pastYears(catalog, context.years);
    if (years.length === 0)
      return {
        figures: [],
        lead: {
          text: `Figures from ${catalog.projectedFrom} on are the publisher's projections, and no trend is fitted to those. Choose earlier years.`,
        },
      };

    const { metric, basis, lacking, notes: choiceNotes } = chosenMetric(values, catalog);
    if (lacking) return lacking;
    const rows = await context.measure(
      metric,
      { places: [country_code], genders: [gender], years, ...basis },
      age_group,
    );
    const joins = values.joins === 'auto' ? undefined : Number(values.joins);
    const { fit, shortage, warnings = [], notes } = fitTrend(metric, rows, joins, catalog);
    const segments = fit?.segments ?? [];
    const fitted = (year: number): number | null =>
      segments.some(({ from, to }) => year >= from && year <= to) ? fit!.fitted(year) : null;

    const where = inSentence(context.placeName(country_code));
    const { cause } = rows[0]!;
    const subject = subjectOf(metric, cause, age_group, gender, where);
    const title = metricTitle(metric, where, age_group, gender, yearSpan(years));
    const sentences = [fit && trendSentence(fit, subject, joins !== 0 && !shortage), shortage, ...warnings];
    const table = metricTable(metric, rows, ['year'], basis);
    const crude = crudeRateCaution(ROUTES.trend, values, context);
    const cautions = [
      ...warnings,
      ...notes,
      ...(years.length < context.years.length
        ? [`The publisher's projections, from ${catalog.projectedFrom} on, are left out.`]
        : []),
      ...(crude ? ['A crude rate also moves as a population ages. The age-standardized rate does not.'] : []),
      ...choiceNotes,
      ...valueCautions(metric, rows, yearsNamed, catalog),
    ];

    return {
      lead: { text: joined(...sentences) },
      figures: [
        {
          id: 'trend',
          title,
          subtitle: metric.explanation,
          columns: [...table.columns, { key: 'fitted', label: 'Fitted', format: metric.decimals }],
          rows: table.rows.map((row) => ({ ...row, fitted: fitted(Number(row.year)) })),
          notes: [
            ...(shortage ? [shortage] : []),
            ...cautions,
            ...intervalNotes(metric, rows, yearsNamed, catalog),
          ],
          chart: {
            kind: 'line',
            size: 'wide',
            xScale: 'year',
            floating: true,
            dotted: [EACH_YEAR],
            ...styleOf(metric),
            color: 6,
            points: [
              ...rows.map((row) => ({
                x: row.year,
                series: EACH_YEAR,
                ...plotted(metric, row),
                href: link(ROUTES.ages, { country_code, gender, year: row.year }),
              })),
              ...(fit ? segmentPoints(fit) : []),
            ],
          },
        },
        {
          id: 'segments',
          title: `Annual percent change. ${title}`,
          subtitle: 'For each segment of the fitted trend, with its 95% interval',
          columns: SEGMENT_COLUMNS,
          rows: segments.map(({ from, to, change }) => ({
            year_from: from,
            year_to: to,
            ...withBounds('apc', change),
            ...withBounds('aapc', fit!.average),
            cause,
          })),
          years,
          notes: fit
            ? [
                ...(segments.length > 1 ? [averageSentence(fit)] : []),
                ...cautions,
                'The intervals take the joins as known and the years as independent, so they are too narrow where a rate moves in waves.',
              ]
            : [shortage!],
        },
      ],
    };
  },
});
