// Placebos for excess deaths: five years are fitted, and the dates that follow, all before 2020, should show no excess.
import { join } from 'node:path';
import { groups, mean, median, range } from 'd3-array';
import { contextOf } from '../src/dashboard/context.ts';
import { baselinesOf } from '../src/dashboard/excess/choice.ts';
import type { Estimate, PlaceExcess } from '../src/dashboard/excess/model.ts';
import { readComparison } from '../src/dashboard/excess/read.ts';
import { regionExcess } from '../src/dashboard/excess/region.ts';
import { sourceFiles } from '../src/datasets/inputs.ts';
import { loadDatasets } from '../src/datasets/load.ts';
import type { BaselineKind } from '../src/demography/excess-baseline.ts';
import { ALL_AGES } from '../src/mortality/age.ts';
import { isFlag } from '../src/mortality/flags.ts';
import { isUnranked } from '../src/mortality/rank.ts';
import type { Workers } from '../src/pool/pool.ts';
import type { Mapping } from '../src/sources/recipe/mapping.ts';

const LAST_YEAR = 2019;
/** Each span of dates, by the year and the day on which it ends. It starts with the first year after the baseline. */
const SPANS = {
  quarter: [1, '03-31'],
  1: [1, '12-31'],
  2: [2, '12-31'],
  3: [3, '12-31'],
  4: [4, '12-31'],
} as const;

interface Placebo {
  series: string;
  baseline: BaselineKind;
  span: string;
  holds: boolean;
  /** Both are in per cent of the expected deaths. */
  halfWidth: number;
  excess: number;
}

interface Source {
  name: string;
  files: string[];
  mapping?: Mapping;
  firstYear: number;
}

const SOURCES: Source[] = [
  {
    name: 'Eurostat',
    files: ['weekly/eurostat-demo_r_mwk_ts.tsv'],
    mapping: { measure: 'deaths' },
    firstYear: 2000,
  },
  { name: 'Norway', files: ['hmd/norway-Deaths_1x1.txt', 'hmd/norway-Population.txt'], firstYear: 1950 },
];

/** Only a total that has five whole baseline years, and that the map would rank, is a placebo. */
function soundEstimate({ estimates }: PlaceExcess, baseline: BaselineKind): Estimate | undefined {
  const estimate = estimates[baseline]!;
  return isFlag(estimate) || isUnranked(estimate) || estimate.yearsFitted < 5 ? undefined : estimate;
}

async function placebosOf(
  { name, files, mapping, firstYear }: Source,
  folder: string,
  workers: Workers,
): Promise<Placebo[]> {
  const paths = files.map((file) => join(folder, file));
  const data = await (await loadDatasets(sourceFiles(paths), { workers }, mapping))[0]!.mortality!();
  const { catalog } = data;
  const found: Placebo[] = [];
  const add = (series: string, span: string, place: PlaceExcess): void => {
    for (const baseline of baselinesOf(catalog)) {
      const total = soundEstimate(place, baseline)?.total;
      if (total?.p_score_lower == null) continue;
      const [lower, upper] = [total.p_score_lower, total.p_score_upper!];
      found.push({
        series,
        baseline,
        span,
        holds: lower <= 0 && upper >= 0,
        halfWidth: (upper - lower) / 2,
        excess: total.p_score!,
      });
    }
  };
  for (const gender of catalog.genders)
    for (const last of range(firstYear + 4, LAST_YEAR))
      for (const [span, [years, day]] of Object.entries(SPANS).filter(
        ([, [length]]) => last + length <= LAST_YEAR,
      )) {
        const dates = { from: `${last + 1}-01-01`, to: `${last + years}-${day}` };
        const fitted = { baseline: 'trend', baseline_from: `${last - 4}`, baseline_to: `${last}` } as const;
        const { comparison } = await readComparison(
          { age_group: ALL_AGES, gender, ...fitted, ...dates },
          contextOf(data, {}, {}),
        );
        if (!comparison) continue;
        for (const place of comparison.places) add(name, span, place);
        const whole = {
          ...comparison,
          places: comparison.places.filter((place) => soundEstimate(place, 'trend')),
        };
        for (const sum of catalog.sums) {
          const region = regionExcess(sum, whole, catalog);
          if (region && region.region!.members.length > 1) add(`${name}, regions`, span, region);
        }
      }
  return found;
}

/** JSON has no negative zero. */
const rounded = (value: number): number => Number(value.toFixed(1)) + 0;

/** For each series and baseline, how often the 95% interval held zero, in per cent. The rest is of the totals of four years. */
export async function placeboAgreement(folder: string, workers: Workers) {
  const all: Placebo[] = [];
  for (const source of SOURCES) all.push(...(await placebosOf(source, folder, workers)));
  return groups(all, ({ series, baseline }) => `${series} ${baseline}`).map(([, own]) => {
    const longest = own.filter(({ span }) => span === '4');
    const shares = groups(own, ({ span }) => span).map(([span, some]) => [
      span,
      rounded(mean(some, ({ holds }) => 100 * Number(holds))!),
    ]);
    return {
      series: own[0]!.series,
      baseline: own[0]!.baseline,
      held: Object.fromEntries(shares) as Record<string, number>,
      cases: longest.length,
      halfWidth: rounded(median(longest, ({ halfWidth }) => halfWidth)!),
      bias: rounded(mean(longest, ({ excess }) => excess)!),
    };
  });
}
