import { group, max } from 'd3-array';
import { FUNNEL_LEVELS, funnelLimits } from '../../demography/funnel.ts';
import { formatNumber } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import { isOffered } from '../../mortality/metric.ts';
import { MORTALITY_RATIO } from '../../mortality/metrics.ts';
import { rankedKind } from '../../mortality/places.ts';
import { highestFirst } from '../../mortality/rank.ts';
import { hasChance } from '../../mortality/reliability.ts';
import type { RankingEntry } from '../../page/page.ts';
import { type ChosenMetric, chooseMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { definePage } from '../define.ts';
import { IDENTITY, metricColumns } from '../figure/columns.ts';
import { scatter } from '../figure/marks.ts';
import { nameOnMap, rankedPlaces, rankingEntries } from '../figure/ranking.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { genderField, yearField } from '../form/fields.ts';
import { atLevel, levelFields } from '../form/level-field.ts';
import { metricFields } from '../form/metric-choice.ts';
import { ROUTES } from '../routes.ts';
import { type Lacking, lacks, lacksMetric } from '../words/lacks.ts';
import { warning } from '../words/warnings.ts';
import { type FunnelRow, funnelRows } from './places.ts';
import {
  differMoreThanChance,
  funnelFinding,
  furthestFirst,
  lacksTotal,
  outsideOf,
  sideOf,
  WRONG_YARDSTICK,
} from './wording.ts';

const MAX_NAMED_DOTS = 12;

/** By how far outside a dot is: its name in the legend, and its position in the palette. */
const SERIES = new Map([
  [0, { name: 'Within the limits', color: 0 }],
  [95, { name: 'Outside 95%', color: 4 }],
  [99.8, { name: 'Outside 99.8%', color: 7 }],
]);

function funnelFigure(
  metric: ChosenMetric,
  rows: FunnelRow[],
  { year, gender }: { year: number; gender: Gender },
  { catalog, link }: Context,
): FigureSpec {
  const known = rows.filter(({ outside }) => outside !== null);
  const byLevel = group(furthestFirst(known), ({ outside }) => Math.abs(outside!));
  const levels = [...SERIES.keys()].filter((level) => byLevel.has(level));
  const drawn = levels.flatMap((level) => byLevel.get(level)!);
  const named = new Set(byLevel.get(99.8)?.slice(0, MAX_NAMED_DOTS));
  const hrefOf = ({ country_code }: FunnelRow): string =>
    link(ROUTES.country, { country_code, year, gender });
  const outside = highestFirst(outsideOf(known, 95));
  const entryOf = (row: FunnelRow): RankingEntry => ({
    label: nameOnMap(row, catalog),
    href: hrefOf(row),
    value: formatNumber(row.value!, metric.decimals),
    interval: sideOf(row),
  });
  const most = max(known, ({ expected }) => expected) ?? 0;
  return {
    id: 'funnel',
    subject: { what: metric, scope: ` by ${rankedPlaces(catalog).noun}`, gender, years: [year] },
    rows,
    columns: [
      ...IDENTITY,
      'deaths',
      { key: 'expected', label: 'Expected deaths', format: 1 },
      metric.key,
      { key: 'outside', label: 'Outside the limit (%)', format: 'plain' },
    ],
    laterColumns: metricColumns(metric).laterColumns,
    shown: ['country_name', 'deaths', 'expected', metric.key, 'outside'],
    marks: [
      scatter(
        // The limits already allow for few deaths, and stand for each dot's interval.
        drawn.map((row) => ({ row, value: row.value })),
        {
          x: ({ row }) => row.expected!,
          series: ({ row }) => SERIES.get(Math.abs(row.outside!))!.name,
          name: ({ row }) => nameOnMap(row, catalog),
          remark: ({ row }) => `${formatNumber(row.deaths!)} against ${formatNumber(row.expected!, 1)}`,
          labelled: ({ row }) => named.has(row),
          href: ({ row }) => hrefOf(row),
        },
      ),
    ],
    style: {
      size: outside.length > 0 ? 'full' : 'wide',
      xTitle: 'Expected deaths',
      colors: levels.map((level) => SERIES.get(level)!.color),
      floating: true,
      noExtremes: true,
      limits: {
        centre: 1,
        bands: FUNNEL_LEVELS.toReversed().map((level) => ({
          label: `${level}% limits`,
          ...funnelLimits(level, most),
        })),
      },
    },
    ranking: { title: 'Outside the limits', ...rankingEntries(outside, [], entryOf) },
    cautions: [differMoreThanChance(known) && WRONG_YARDSTICK],
    notes: [
      catalog.kind === 'unknown' &&
        warning(
          'The limits hold only for counted deaths, and this data set does not say whether its deaths are counted or estimated.',
        ),
    ],
  };
}

function whatFunnelLacks(catalog: Catalog): Lacking | undefined {
  return hasChance(catalog)
    ? lacksMetric(MORTALITY_RATIO, catalog)
    : lacks(
        'modelled figures, which chance does not move, so it has no funnel',
        'A funnel needs counted deaths and population by age, for several places',
      );
}

export const funnel = definePage({
  ...ROUTES.funnel,
  name: 'Funnel',
  section: 'Compare',
  summary: 'Which places have more or fewer deaths than chance would explain, given their ages.',
  suits: (catalog) => hasChance(catalog) && isOffered(MORTALITY_RATIO, catalog),
  // Countries nearly all differ by more than chance.
  prefers: ({ places }) => rankedKind(places) !== 'country',
  fields(catalog) {
    const { reference, age_group } = metricFields(catalog, MORTALITY_RATIO);
    return {
      reference,
      age_group,
      gender: genderField(catalog),
      year: yearField(catalog),
      ...levelFields(catalog),
    };
  },

  async build(params, whole) {
    const context = atLevel(whole, params.place_level);
    const { catalog } = context;
    const lacking = whatFunnelLacks(catalog);
    if (lacking) return lacking;
    const metric = chooseMetric(MORTALITY_RATIO, catalog, params);
    const rows = await funnelRows(metric, params.year, params.gender, context);
    const known = rows.filter(({ outside }) => outside !== null);
    const text = known.length > 0 ? funnelFinding(known, catalog) : !metric.reference && lacksTotal(rows);
    return {
      lead: text ? { text } : undefined,
      figures: [funnelFigure(metric, rows, params, context)],
    };
  },
});
