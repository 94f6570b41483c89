import { differ } from '../../demography/chance.ts';
import { flagsWeighing } from '../../mortality/flags.ts';
import { LIFE_EXPECTANCY } from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import { isUnranked, rank } from '../../mortality/rank.ts';
import { hasChance } from '../../mortality/reliability.ts';
import { extremesOf, uncertain } from '../../mortality/uncertainty.ts';
import type { Context } from '../context.ts';
import { FLAGS_IN_WORDS, IDENTITY } from '../figure/columns.ts';
import { bars } from '../figure/marks.ts';
import { ALIKE, barNames, rankedPlaces } from '../figure/ranking.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { ROUTES } from '../routes.ts';
import { placesNamed } from '../words/naming.ts';
import { SEX_WORDS } from '../words/phrases.ts';

const TWO_YEARS = 'Only the two years count, so a war or disaster in either shows here.';
const MAX_BARS = 10;

/** The places that gained and lost the most life expectancy. `before` and `after` hold the same places in the same order. */
export function moverFigures(
  before: Value[],
  after: Value[],
  { catalog, link }: Context,
): { figures: FigureSpec[]; areAlike: boolean } {
  const peers = rankedPlaces(catalog);
  const changes = after
    .map((now, index) => {
      const earlier = before[index]!;
      const change = now.value === null || earlier.value === null ? null : now.value - earlier.value;
      // A change is as uncertain and as unreliable as its two ends make it.
      const error = Math.hypot(
        ...[now, earlier].map((one) => uncertain(LIFE_EXPECTANCY, one, catalog).error),
      );
      return {
        ...now,
        value: change,
        change,
        error,
        flags: [...now.flags, ...flagsWeighing(earlier, 'unranks')],
      };
    })
    .filter(peers.has);
  const { ranked } = rank(changes);
  if (ranked.length < 2) return { figures: [], areAlike: false };

  const [year1, { year: year2, gender }] = [before[0]!.year, after[0]!];
  const count = Math.min(MAX_BARS, Math.floor(ranked.length / 2));
  const [top, bottom] = [ranked.slice(0, count), ranked.slice(-count).reverse()];
  const fallen = ranked.filter(({ change }) => change! < 0).length;
  const tested = ranked.map(({ change, error }) => ({ value: change!, error }));
  const { areAlike } = extremesOf(tested);
  const clear = tested.filter(
    (one) => one.value < 0 && differ(one, { value: 0, error: 0 }, tested.length),
  ).length;
  const unreliable = changes.filter(isUnranked);
  const figure = (id: string, heading: string, rows: typeof changes, note: string): FigureSpec => ({
    id,
    subject: { what: `${heading} in life expectancy`, years: [year1, year2] },
    subtitle: `Change in years at birth, ${SEX_WORDS[gender]}`,
    rows,
    columns: [...IDENTITY, 'life_expectancy', { key: 'change', label: 'Change in years', format: 1 }],
    laterColumns: FLAGS_IN_WORDS,
    shown: ['country_name', 'life_expectancy', 'change'],
    marks: [
      bars(rows, {
        x: barNames(rows, catalog),
        y: 'change',
        href: ({ country_code }) =>
          link(ROUTES.gap, { country1: country_code, year1, country2: country_code, year2, gender }),
      }),
    ],
    style: { size: 'half', horizontal: true, signed: true, decimals: 1, unit: 'years' },
    cautions: [!areAlike && hasChance(catalog) && 'Some of these changes may be chance.'],
    notes: [
      areAlike && ALIKE,
      note,
      unreliable.length > 0 && `Left out, with too few deaths to tell: ${placesNamed(unreliable)}.`,
    ],
  });
  const falls =
    fallen === 0 ? 'Smallest gains' : fallen >= count ? 'Largest falls' : 'Falls and smallest gains';
  const figures = [
    figure('gained', top.at(-1)!.change! > 0 ? 'Largest gains' : 'Best changes', top, TWO_YEARS),
    figure(
      'lost',
      falls,
      bottom,
      `Life expectancy fell${hasChance(catalog) ? ' by more than chance' : ''} in ${clear || 'none'} of ${peers.count(ranked.length)}. ${TWO_YEARS}`,
    ),
  ];
  return { figures, areAlike };
}
