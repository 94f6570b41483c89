// Says whether places differ by more than chance in their counted deaths.

import { groups } from 'd3-array';
import { differenceInterval } from '../../demography/difference-interval.ts';
import type { Interval } from '../../demography/interval.ts';
import { formatInterval, formatNumber, listed } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasSamplingBounds } from '../../mortality/intervals.ts';
import type { Metric } from '../../mortality/metric.ts';
import type { Value } from '../../mortality/observation.ts';
import { REGIONS } from '../../mortality/regions.ts';
import { yearLabel } from '../../mortality/spans.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import { whoseDeaths } from '../words/finding.ts';
import { placeInSentence } from '../words/naming.ts';
import { paragraph } from '../words/phrases.ts';

type Estimate = Interval & { value: number; code: string; name: string };

const namesOf = (places: Pick<Estimate, 'name'>[]): string => listed(places.map(({ name }) => name));

/** Places of one kind lie side by side, but for groups. Where the countries in both are known, those tell. */
function mayShareDeaths(codes: string[], { places, sums }: Catalog): boolean {
  const pair = codes.map((code) => [...places, ...sums].find((place) => place.code === code)!);
  const [first, second] = pair.map(({ code, alias, kind }) =>
    kind === 'country'
      ? [code, alias ?? code]
      : REGIONS.find((region) => region.code === (alias ?? code))?.countries,
  );
  if (first && second) return first.some((code) => second.includes(code));
  return pair[0]!.kind !== pair[1]!.kind || pair[0]!.kind === 'group';
}

/** `higher by more than chance in A and B; within chance in C`. */
function verdicts(places: Estimate[], intervalOf: (place: Estimate) => Interval, level: number): string {
  const words = ['higher by more than chance', 'lower by more than chance', 'within the range of chance'];
  return groups(places, (place) => {
    const { lower, upper } = intervalOf(place);
    return lower > level ? 0 : upper < level ? 1 : 2;
  })
    .sort(([a], [b]) => a - b)
    .map(([verdict, alike]) => `${words[verdict]} in ${namesOf(alike)}`)
    .join('; ');
}

function ofTwo({ noun, unit, decimals }: Metric, pair: Estimate[], overlaps: boolean): string {
  const [high, low] = pair.toSorted((a, b) => b.value - a.value) as [Estimate, Estimate];
  const { lower, upper } = differenceInterval(high, low);
  const gap =
    high.value > low.value
      ? `${formatNumber(high.value - low.value, decimals)} ${unit} higher than`
      : 'the same as';
  const interval = overlaps
    ? ''
    : ` (95% interval of the difference: ${formatInterval(lower, upper, decimals)})`;
  const verdict =
    lower > 0 ? 'That is more than chance would explain.' : 'Chance cannot be ruled out as the cause.';
  return `the ${noun.toLowerCase()} in ${high.name} was ${gap} in ${low.name}${interval}.${high.value > low.value ? ` ${verdict}` : ''}`;
}

function againstFirst(metric: Metric, [first, ...others]: Estimate[], catalog: Catalog): string {
  const sharing = others.filter(({ code }) => mayShareDeaths([first!.code, code], catalog));
  const finding =
    others.length === 1
      ? ofTwo(metric, [first!, ...others], sharing.length > 0)
      : `against ${first!.name}, the ${metric.noun.toLowerCase()} was ${verdicts(others, (other) => differenceInterval(other, first!), 0)}.`;
  // Shared deaths move both figures together, so a difference that passes the test is real all the same.
  return sharing.length > 0
    ? `${finding} The figures for ${first!.name} may share deaths with those for ${namesOf(sharing)}, so the test can miss a real difference.`
    : finding;
}

/** The sentence is of the latest year in which there is something to compare. `known` are the rows with a value, in the order chosen. */
export function chanceSentence(metric: ChosenMetric, known: Value[], catalog: Catalog): string | undefined {
  const isRatio = metric.quantity === 'ratio';
  if (!hasSamplingBounds(metric.key, catalog) || !metric.interval) return undefined;
  const compared = known.filter(({ country_code }) => country_code !== metric.reference);
  const needed = isRatio ? 1 : 2;
  const [year, rows] =
    groups(compared, (row) => row.year)
      .sort(([a], [b]) => b - a)
      .find(([, own]) => own.length >= needed) ?? [];
  if (!rows) return undefined;

  const when = yearLabel(catalog, year!);
  const whose = whoseDeaths(metric, rows[0]!);
  const nameOf = (code: string): string => placeInSentence(catalog, code);
  const tested = rows.flatMap(
    ({ country_code: code, value, value_lower: lower, value_upper: upper }): Estimate[] =>
      lower == null || upper == null ? [] : [{ code, name: nameOf(code), value: value!, lower, upper }],
  );
  const untested = [...new Set(compared.map((row) => row.country_code))]
    .filter((code) => !tested.some((place) => place.code === code))
    .map(nameOf);
  const absence = `There is no interval for ${listed(untested)} in ${when}`;
  if (tested.length < needed) return `${absence}, so a difference cannot be told from chance.`;
  const finding = isRatio
    ? `against the number expected, deaths were ${verdicts(tested, (place) => place, 1)}.`
    : againstFirst(metric, tested, catalog);
  return paragraph(
    `In ${when}${whose && `, for deaths${whose}`}, ${finding}`,
    tested.length > needed && 'Each test is at 95% on its own, so among several one may pass by chance.',
    untested.length > 0 && `${absence}, and so no test.`,
  );
}
