import { max, sum } from 'd3-array';
import type { Point } from '../../charts/figure.ts';
import { type AgeBand, describeBand } from '../../mortality/age.ts';
import { pooledAges } from '../../mortality/cause-reading.ts';
import { isOther, rankedRows } from '../../mortality/cause-shares.ts';
import { FEW_DEATHS } from '../../mortality/observation.ts';
import { runsOf } from '../../mortality/tiling.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { mayBeCounted } from '../figure-kind.ts';
import { agesNamed } from '../naming.ts';
import { ROUTES } from '../routes.ts';
import { inPlace, SEX_WORDS } from '../wording.ts';
import { causeColumns, causesAcross } from './columns.ts';
import { causesNamed, groundsNotes } from './notes.ts';
import type { CauseRanking } from './ranking.ts';

/** Past this, ages are drawn five to a bar, with infants apart. */
const MAX_BARS = 30;
/** As many as the palette tells apart. */
export const MAX_COLOURED = 8;
/** What a chart has no colours left for, and the other causes. */
export const THE_REST = 'All the rest';

export const barsOf = <B extends AgeBand>(bands: B[]): (AgeBand & { parts: B[] })[] =>
  runsOf(bands, ({ from }) => bands.length <= MAX_BARS || from === 1 || from % 5 === 0);

/** Absent where there are no shares at two ages or more. */
export function sharesByAge(ranking: CauseRanking, { catalog, link }: Context): UnsourcedPanel | undefined {
  const { where, country_code, year, gender, level, overlap, byAge } = ranking;
  const runs = barsOf(byAge);
  const bars = runs
    .map(({ parts }) => pooledAges(parts))
    .map((age) => ({ ...age, rows: rankedRows(age, true) }))
    .filter(({ rows }) => rows.some(({ share }) => share !== null));
  if (overlap || bars.length < 2) return undefined;

  const shares = bars.map(({ rows }) => new Map(rows.map(({ cause, share }) => [cause, share])));
  const peakOf = (cause: string): number => max(shares, (one) => one.get(cause)) ?? 0;
  const peakAge = (cause: string): number => shares.findIndex((one) => one.get(cause) === peakOf(cause));
  const coloured = bars[0]!.parts
    .map(({ cause }) => cause)
    .filter((cause) => !isOther(cause) && peakOf(cause) > 0)
    .sort((a, b) => peakOf(b) - peakOf(a))
    .slice(0, MAX_COLOURED)
    .sort((a, b) => peakAge(a) - peakAge(b));
  const points = bars.flatMap((bar, index): Point[] => {
    const isOwn = catalog.ages.some(({ label }) => label === bar.label);
    const age_group = isOwn ? bar.label : bar.label.replace('–', '-');
    const at = {
      x: describeBand(bar),
      href: link(ROUTES.causes, { country_code, year, age_group, gender, level }),
    };
    const own = coloured.map((series) => ({ ...at, series, y: shares[index]!.get(series) ?? null }));
    const y = sum(bar.rows, ({ cause, share }) => (coloured.includes(cause) ? 0 : share));
    return [...own, { ...at, series: THE_REST, y, rest: true }];
  });
  const drawn = points.some(({ rest, y }) => rest && y) ? points : points.filter(({ rest }) => !rest);

  const rows = byAge.flatMap((age) => rankedRows(age, true));
  const gaps = coloured.filter((cause) => shares.some((one) => one.get(cause) === null));
  const few = bars.flatMap(({ whole }) =>
    whole!.deaths !== null && whole!.deaths < FEW_DEATHS ? whole! : [],
  );
  const notes = [
    ...groundsNotes(catalog, level, true),
    'The colours go to the causes with the largest share at any age. The downloads have every cause and age.',
    runs.length < byAge.length &&
      (bars[0]!.key === 'deaths'
        ? 'The bars add up neighbouring ages.'
        : 'Rates at different ages cannot be added up, so the bars show every fifth age.'),
    gaps.length > 0 &&
      `At some ages no figure is given for ${causesNamed(gaps)}. Any such deaths are in “${THE_REST}”.`,
    few.length > 0 &&
      mayBeCounted(catalog) &&
      `Shares of fewer than ${FEW_DEATHS} deaths are unstable: ${agesNamed(few)}.`,
  ];
  return {
    id: 'ages',
    title: `Causes of death by age${inPlace(where)}: ${SEX_WORDS[gender]}, ${year}`,
    subtitle: 'Per cent of the deaths at each age',
    columns: causeColumns(rows),
    rows,
    excerpt: causesAcross({ key: 'age_group', label: 'Age group' }, drawn, 1),
    years: [year],
    notes: notes.filter((note) => note !== false),
    chart: {
      kind: 'bar',
      size: 'wide',
      horizontal: true,
      stacked: true,
      decimals: 0,
      unit: 'per cent',
      points: drawn,
    },
  };
}
