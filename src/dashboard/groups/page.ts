import { ALL_AGES } from '../../mortality/age.ts';
import { ageGroupFor } from '../../mortality/age-ranges.ts';
import { hasRates } from '../../mortality/catalog.ts';
import { hasFlag } from '../../mortality/flags.ts';
import { PREMATURE } from '../../mortality/measures/years-lost.ts';
import { isOffered } from '../../mortality/metric.ts';
import { LIFE_EXPECTANCY, metricNamed, STANDARDIZED_RATE } from '../../mortality/metrics.ts';
import { hasSpans } from '../../mortality/spans.ts';
import { chooseMetric } from '../chosen-metric.ts';
import { definePage } from '../define.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { countryField, genderField } from '../form/fields.ts';
import { dropUnusedParameters, isCrudeRate, metricControls, metricFields } from '../form/metric-choice.ts';
import { ROUTES } from '../routes.ts';
import { CRUDE_CAUTION, crudeRateCaution } from '../words/crude-rates.ts';
import { acrossGroups } from '../words/groups.ts';
import { lacks, lacksMetric } from '../words/lacks.ts';
import { paragraph } from '../words/phrases.ts';
import { type Comparison, compareGroups, lacksWholeYear } from './comparison.ts';
import { columnWithKey, groupControls, groupFields, referenceIn } from './fields.ts';
import { drawnGroups, gapsFigure, groupsFigure, slopeFigure } from './figures.ts';
import { gapRows, slopeRows } from './gaps.ts';
import { comparableColumns, membersOf } from './members.ts';
import { findingIn, gapSentence } from './sentence.ts';

const COUNTS_CAUTION = 'Groups differ in size and age, so numbers of deaths do not compare their risks.';
const OWN_REFERENCES =
  'Each group is set against the same group in the reference place, so these ratios give no gap between groups.';
const NO_SLOPE =
  'A slope index needs groups whose labels start with numbers, their populations, and a rate or a life expectancy.';

const NO_FINDING = 'No year has enough deaths on both sides to put a gap into words.';

/** The ages to open on where no group has a rate for all of them, as where CDC WONDER has no population over 85. */
function youngerAges({ metric, overYears: { rows }, catalog }: Comparison): string | undefined {
  const lacksRates = rows.every(({ value }) => value === null) && rows.some((row) => hasFlag(row, 'no-rate'));
  return lacksRates && metric.ages === 'chosen' ? ageGroupFor(catalog, PREMATURE)?.label : undefined;
}

function onlyPartialYears({ overYears: { rows }, catalog }: Comparison): { text: string } | undefined {
  const opening = hasSpans(catalog)
    ? 'Every period shown holds a partial year'
    : 'Every year shown is partial';
  return rows.every((row) => lacksWholeYear(row, catalog))
    ? { text: `${opening}, and the deaths of a part of a year give no rate.` }
    : undefined;
}

export const groups = definePage({
  ...ROUTES.groups,
  name: 'Groups',
  section: 'Compare',
  summary: 'How far apart the groups of one place are, and whether the gap is closing.',
  overYears: true,
  suits: (catalog) => comparableColumns(catalog).length > 0,
  prefers: (catalog) => isOffered(STANDARDIZED_RATE, catalog),

  fields: (catalog) => ({
    country_code: countryField(catalog),
    ...metricFields(catalog, STANDARDIZED_RATE),
    gender: genderField(catalog),
    ...groupFields(catalog, {
      label: 'Reference group',
      none: 'Default',
      choicesIn: (column) => membersOf(column).names,
    }),
  }),
  /** Every group of the column is shown, so the choice of one is dropped. The data decides ages that are not given. */
  adjust: (values, catalog, given) => ({
    ...dropUnusedParameters(values, catalog),
    ...(values.by && { [values.by]: undefined }),
    age_group: given.get('age_group') ? values.age_group : '',
    reference_group: referenceIn(columnWithKey(catalog, values.by), values.reference_group),
  }),
  controls: (values, catalog) => [
    'country_code',
    ...metricControls(values),
    'gender',
    ...groupControls(catalog),
  ],

  async build(params, context) {
    const { catalog, link } = context;
    const { country_code, gender } = params;
    const column = columnWithKey(catalog, params.by);
    if (!column)
      return lacks(
        'no groups to compare',
        'A table has them once a column such as race or deprivation is named as its group',
      );
    const lacking = lacksMetric(metricNamed(params.metric), catalog);
    if (lacking) return lacking;

    const compareAt = (age_group: string): Promise<Comparison> =>
      compareGroups(
        chooseMetric(metricNamed(params.metric), catalog, { ...params, age_group }),
        column,
        params,
        context,
      );
    const first = await compareAt(params.age_group || catalog.ages[0]!.label);
    const younger = params.age_group ? undefined : youngerAges(first);
    const comparison = younger ? await compareAt(younger) : first;
    const { metric, reference, isOrdered, overYears } = comparison;
    const { age_group } = metric;

    const hasGaps = metric.against !== 'reference';
    const comparesRisks = hasGaps && metric.quantity !== 'count';
    const hasSlope =
      comparesRisks &&
      isOrdered &&
      catalog.figures.some((name) => name === 'population' || name === 'deaths') &&
      hasRates(catalog);
    const gaps = hasGaps ? gapRows(comparison) : [];
    const finding = comparesRisks ? findingIn(gaps, comparison) : undefined;
    const drawn = drawnGroups(comparison, finding?.now.group);
    const hrefOf = (group: string): string =>
      link(ROUTES.oneCountry, { country_code, age_group, gender, [column.key]: group });
    const crude =
      isCrudeRate({ ...params, age_group }, catalog) && crudeRateCaution(ROUTES.groups, params, context);
    const caution = comparesRisks ? crude && CRUDE_CAUTION : hasGaps ? COUNTS_CAUTION : OWN_REFERENCES;
    const origin = acrossGroups(context.data, column.key, 'group');
    const figures = [
      groupsFigure(comparison, drawn, hrefOf),
      ...(hasGaps ? [gapsFigure(comparison, gaps, drawn)] : []),
      ...(hasSlope ? [slopeFigure(comparison, slopeRows(comparison))] : []),
    ].map((figure): FigureSpec => ({ ...figure, origin, cautions: [caution] }));
    const shared = {
      defaults: { reference_group: reference, age_group },
      absent: { gaps: OWN_REFERENCES, slope: NO_SLOPE },
    };
    // One empty figure says why it is empty as well as three would.
    if (overYears.rows.every(({ value }) => value === null))
      return {
        ...shared,
        lead: onlyPartialYears(comparison),
        figures: figures.slice(0, 1),
        unlisted: figures.slice(1),
      };

    const text = paragraph(
      finding ? gapSentence(finding, comparison) : comparesRisks && NO_FINDING,
      younger && 'Older ages are left out, since there are no rates for all ages.',
      crude ? crude.text : caution,
    );
    const byAge = finding &&
      metric.key === LIFE_EXPECTANCY.key &&
      age_group === ALL_AGES && {
        label: 'See which ages make the gap',
        href: link(ROUTES.gap, {
          country1: country_code,
          year1: finding.now.year,
          gender,
          by: column.key,
          reference_group: reference,
          [column.key]: finding.now.group,
        }),
      };
    return { ...shared, lead: { ...crude, text, ...(byAge && { link: byAge }) }, figures };
  },
});
