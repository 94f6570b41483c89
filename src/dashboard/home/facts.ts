// The few numbers that stand under Home's heading.

import { max } from 'd3-array';
import { standsOut } from '../../demography/chance.ts';
import { listed } from '../../format.ts';
import { type Catalog, statedKind } from '../../mortality/catalog.ts';
import type { Metric } from '../../mortality/metric.ts';
import type { Value } from '../../mortality/observation.ts';
import { rank } from '../../mortality/rank.ts';
import { hasSpans, isSpan, yearLabel } from '../../mortality/spans.ts';
import { extremesAmong, uncertainCount } from '../../mortality/uncertainty.ts';
import type { Content } from '../../page/page.ts';
import { biasPhrase, canCompare, valueInProse } from '../words/finding.ts';
import { inPlace, inSentence } from '../words/phrases.ts';
import { inProse } from '../words/precision.ts';
import { yearNamed } from '../words/years.ts';
import type { Trend } from './combined-trend.ts';

type Facts = NonNullable<Content['facts']>;

/** `kind` goes before the word "deaths", and `whom` after the year. */
export function trendFacts(
  { where, measured }: Trend,
  year: number,
  kind: string,
  whom: string,
  catalog: Catalog,
): Facts {
  const when = yearNamed(catalog, year, measured[0] && [measured[0].values[0]!.country_code]);
  const labels: Record<string, string> = {
    deaths: `deaths${inPlace(where)} in ${when}${whom}`,
    rate: `deaths per 100,000 people${isSpan(catalog, year) ? ' a year' : ''} in ${when}${whom}`,
    standardized_rate: `deaths per 100,000${inPlace(where)} in ${when}${whom}, age-standardized`,
  };
  return measured.flatMap(({ metric, values }) => {
    const now = values.find((one) => one.year === year)!;
    return now.value === null
      ? []
      : { value: valueInProse(metric, now, catalog), label: kind + labels[metric.key] };
  });
}

/** Where there is nothing but counts, the worst year says most. */
export function peakFacts({ measured }: Trend, year: number, kind: string, catalog: Catalog): Facts {
  if (measured.length !== 1 || measured[0]!.metric.quantity !== 'count') return [];
  const { metric, values } = measured[0]!;
  const now = values.find((one) => one.year === year)!;
  const past = values.filter(
    (one) => one.year <= year && one.value !== null && canCompare(metric, now, one, catalog),
  );
  const most = max(past, ({ value }) => value);
  const peaks = past.filter(({ value }) => value === most).map((one) => one.year);
  if (most == null || peaks.includes(year)) return [];
  const others = past
    .filter(({ value }) => value !== most)
    .map(({ value }) => uncertainCount(value!, catalog));
  if (!standsOut([uncertainCount(most, catalog), ...others])) return [];
  const named = (one: number): string => yearLabel(catalog, one);
  const among = hasSpans(catalog) ? ' in a period of that length' : '';
  const label = `${kind}deaths in ${listed(peaks.map(named), 3)}, the most${among} from ${named(past[0]!.year)} to ${named(year)}`;
  return [{ value: inProse(most, statedKind(catalog)), label }];
}

/** The highest and the lowest of the places that are ranked, where more than chance puts them there. */
export function extremeFacts(metric: Metric, values: Value[], catalog: Catalog): Facts {
  const { ranked, unranked } = rank(values);
  const factOf = (one: Value, label: string, isPassed: (other: Value) => boolean): Facts[number] => {
    const bias = biasPhrase(metric, one);
    const where = inPlace(inSentence(one.country_name));
    return {
      value: valueInProse(metric, one, catalog) + (metric.quantity === 'years' ? ' years' : ''),
      label: `${label} in ${yearLabel(catalog, one.year)}${where && `,${where}`}${bias ? ` (it ${bias})` : ''}${unranked.some(isPassed) ? ', tiny populations aside' : ''}`,
    };
  };
  const [noun, highest, lowest] = [metric.noun.toLowerCase(), ranked[0], ranked.at(-1)];
  if (!highest || !lowest) return [];
  const isHigher = ({ value }: Value): boolean => value! > highest.value!;
  if (highest === lowest) return [factOf(highest, noun, isHigher)];
  const clear = extremesAmong(metric, ranked, catalog);
  return [
    ...(clear.highest ? [factOf(highest, `the highest ${noun}`, isHigher)] : []),
    ...(clear.lowest
      ? [
          factOf(
            lowest,
            clear.highest ? 'the lowest' : `the lowest ${noun}`,
            ({ value }) => value! < lowest.value!,
          ),
        ]
      : []),
  ];
}
