import { max, sum } from 'd3-array';
import { type AgeBand, bandLabel, describeBand } from '../../mortality/age.ts';
import { pooledAges } from '../../mortality/cause-reading.ts';
import { causeRows, isOther } from '../../mortality/cause-shares.ts';
import { FEW_DEATHS } from '../../mortality/flags.ts';
import { isMovedByChance } from '../../mortality/reliability.ts';
import { runsOf } from '../../mortality/tiling.ts';
import type { Context } from '../context.ts';
import { bars } from '../figure/marks.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { ROUTES } from '../routes.ts';
import { agesNamed, causesNamed } from '../words/naming.ts';
import { withheldNote } from '../words/warnings.ts';
import { type CauseStep, causeColumns, causesAcross } from './columns.ts';
import { overlapNotes } from './notes.ts';
import type { CauseRanking } from './ranking.ts';

/** Past this, ages are drawn five to a bar, with infants apart. */
const MAX_BARS = 30;
/** The palette tells this many colours apart. */
export const MAX_COLOURED = 8;
/** What a chart has no colours left for, and the other causes. */
export const THE_REST = 'All the rest';

export const barsOf = <B extends AgeBand>(bands: B[]): (AgeBand & { parts: B[] })[] =>
  runsOf(bands, ({ from }) => bands.length <= MAX_BARS || from === 1 || from % 5 === 0);

/** The causes with the largest share at any age, in the order of the ages at which they have it. */
function causesToColour(causes: string[], sharesByAge: Map<string, number | null>[]): string[] {
  const peakOf = (cause: string): number => max(sharesByAge, (shares) => shares.get(cause)) ?? 0;
  const peakAge = (cause: string): number =>
    sharesByAge.findIndex((shares) => shares.get(cause) === peakOf(cause));
  return causes
    .filter((cause) => !isOther(cause) && peakOf(cause) > 0)
    .sort((a, b) => peakOf(b) - peakOf(a))
    .slice(0, MAX_COLOURED)
    .sort((a, b) => peakAge(a) - peakAge(b));
}

/** There is no such figure unless there are shares at two ages or more. It comes with the causes in the order of their colours. */
export function sharesByAge(
  ranking: CauseRanking,
  { catalog, link }: Context,
): (FigureSpec & { coloured: string[] }) | undefined {
  const { country_code, year, gender, level, overlap, byAge } = ranking;
  const runs = barsOf(byAge);
  const ages = runs
    .map(({ parts }) => pooledAges(parts))
    .map((age) => ({ ...age, rows: causeRows(age, true) }))
    .filter(({ rows, hasWithheld }) => rows.some(({ share }) => (hasWithheld ? share : share !== null)));
  if (overlap || ages.length < 2) return undefined;

  const shares = ages.map(({ rows }) => new Map(rows.map(({ cause, share }) => [cause, share])));
  const coloured = causesToColour(ages[0]!.causes, shares);
  const steps = ages.flatMap((age, index): CauseStep[] => {
    const isOwn = catalog.ages.some(({ label }) => label === age.label);
    const age_group = isOwn ? age.label : bandLabel(age);
    const at = {
      step: describeBand(age),
      href: link(ROUTES.causes, { country_code, year, age_group, gender, level }),
    };
    const shareOf = (isColoured: boolean): number =>
      sum(age.rows, ({ cause, share }) => (coloured.includes(cause) === isColoured ? share : 0));
    const rest = age.hasWithheld ? 100 - shareOf(true) : shareOf(false);
    return [
      ...coloured.map((cause) => ({ ...at, cause, value: shares[index]!.get(cause) ?? null })),
      { ...at, cause: THE_REST, value: rest, isRest: true },
    ];
  });
  const drawn = steps.some(({ isRest, value }) => isRest && value)
    ? steps
    : steps.filter(({ isRest }) => !isRest);

  const rows = byAge.flatMap((age) => causeRows(age, true));
  const withGaps = coloured.filter((cause) => shares.some((one) => one.get(cause) === null));
  const unstable = ages.map(({ whole }) => whole!).filter(({ deaths }) => isMovedByChance(deaths, catalog));
  return {
    id: 'ages',
    subject: { what: 'Causes of death by age', places: [country_code], gender, years: [year] },
    subtitle: 'Per cent of the deaths at each age',
    rows,
    ...causeColumns(rows),
    excerpt: causesAcross({ key: 'age_group', label: 'Age group' }, drawn, 1),
    marks: [bars(drawn, { x: 'step', series: 'cause', rest: 'isRest', href: 'href' })],
    style: { horizontal: true, stacked: true, decimals: 0, unit: 'per cent' },
    notes: [
      ...overlapNotes(catalog, level, true),
      'The colours go to the causes with the largest share at any age. The downloads have every cause and age.',
      runs.length < byAge.length &&
        (ages[0]!.key === 'deaths'
          ? 'The bars add up neighbouring ages.'
          : 'Rates at different ages cannot be added up, so the bars show every fifth age.'),
      withGaps.length > 0 &&
        !catalog.minCount &&
        `At some ages no figure is given for ${causesNamed(withGaps)}. Any such deaths are in “${THE_REST}”.`,
      unstable.length > 0 &&
        `Shares of fewer than ${FEW_DEATHS} deaths are unstable: ${agesNamed(unstable)}.`,
      byAge.some(({ hasWithheld }) => hasWithheld) &&
        `${withheldNote(catalog)} Those deaths are in “${THE_REST}”, and an age with no cause to show has no bar.`,
    ],
    coloured,
  };
}
