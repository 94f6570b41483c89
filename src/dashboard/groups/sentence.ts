// The sentence that gives one group's gap to the reference, and whether it has changed.
import { greatest, max } from 'd3-array';
import { differ } from '../../demography/chance.ts';
import { formatInterval, formatNumber } from '../../format.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { isProjected } from '../../mortality/projections.ts';
import { isUnranked } from '../../mortality/rank.ts';
import { firstYearOf, yearLabel } from '../../mortality/spans.ts';
import { whoseDeaths } from '../words/finding.ts';
import { groupInSentence } from '../words/groups.ts';
import { placeInSentence } from '../words/naming.ts';
import { inPlace, metricInSentence } from '../words/phrases.ts';
import type { Comparison } from './comparison.ts';
import type { GapRow } from './gaps.ts';

export interface Finding {
  now: GapRow;
  /** The same group's first gap that shares no year with it. */
  before?: GapRow;
  /** How many groups it was picked from by the size of its gap, which makes each test stricter. */
  tests: number;
}

const NO_GAP = { value: 0, error: 0 };

/** Picks a gap of the latest sound year: for ordered groups the end far from the reference, and for others the largest difference. */
export function findingIn(
  rows: GapRow[],
  { names, isOrdered, reference, catalog }: Comparison,
): Finding | undefined {
  const farEnd = 2 * names.indexOf(reference) < names.length - 1 ? names.at(-1) : names[0];
  const sound = rows.filter(
    (row) =>
      (!isOrdered || row.group === farEnd) &&
      Number.isFinite(row.gap?.value) &&
      !isUnranked(row) &&
      !isProjected(catalog, row.year) &&
      !isPartial(catalog, row.year, row.country_code),
  );
  const lastYear = max(sound, ({ year }) => year);
  const latest = sound.filter(({ year }) => year === lastYear);
  const now = greatest(latest, ({ difference }) => Math.abs(difference!));
  if (!now) return undefined;
  const before = sound.find(
    ({ group, year }) => group === now.group && year < firstYearOf(catalog, now.year),
  );
  return { now, before, tests: latest.length };
}

/** `1.84 times as high` or `4.2 years lower`, and the interval of that number. */
function sizeOf(row: GapRow, { metric }: Comparison): { size: string; interval?: string } {
  const isDifference = metric.quantity === 'years';
  const key = isDifference ? 'difference' : 'ratio';
  const [sign, decimals] = [row[key]! < 0 ? -1 : 1, isDifference ? 1 : 2];
  const [lower, upper] = [row[`${key}_lower`]!, row[`${key}_upper`]!]
    .map((end) => sign * end)
    .sort((a, b) => a - b);
  const words = isDifference ? `years ${sign < 0 ? 'lower' : 'higher'}` : 'times as high';
  return {
    size: `${formatNumber(sign * row[key]!, decimals)} ${words}`,
    interval: row[`${key}_lower`] === null ? undefined : formatInterval(lower!, upper!, decimals),
  };
}

function changeClause({ now, before, tests }: Finding, comparison: Comparison): string {
  if (!before) return '';
  const [latest, first] = [now.gap!, before.gap!];
  const [when, { size }] = [yearLabel(comparison.catalog, before.year), sizeOf(before, comparison)];
  if (!(latest.error > 0 && first.error > 0))
    return `; it was ${size} in ${when}, and these figures allow no test of the change`;
  const direction = Math.abs(latest.value) > Math.abs(first.value) ? 'widened' : 'narrowed';
  const change = differ(latest, first, tests)
    ? `has ${latest.value * first.value > 0 ? direction : 'changed'} by more than chance`
    : 'has not clearly changed';
  const gap = comparison.metric.quantity === 'years' ? 'gap' : 'relative gap';
  return `; the ${gap} ${change} since ${when}, when it was ${size}`;
}

export function gapSentence(finding: Finding, comparison: Comparison): string {
  const { metric, column, reference, catalog, overYears } = comparison;
  const { now, tests } = finding;
  const { size, interval } = sizeOf(now, comparison);
  const whose = whoseDeaths(metric, overYears.rows[0]!) + inPlace(placeInSentence(catalog, now.country_code));
  const pair = `for ${groupInSentence(column, now.group)} ${metric.quantity === 'years' ? 'than' : 'as'} for “${reference}”`;
  const mayBeChance = now.gap!.error !== 0 && !differ(now.gap!, NO_GAP, tests);
  const doubt = mayBeChance ? `, which${tests > 1 ? ` among ${tests + 1} groups` : ''} may be chance` : '';
  return `In ${yearLabel(catalog, now.year)}, ${metricInSentence(metric)}${whose} was ${size} ${pair}${interval ? ` (95% interval ${interval})` : ''}${doubt}${changeClause(finding, comparison)}.`;
}
