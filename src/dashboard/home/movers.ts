import type { Measurement } from '../../mortality/observation.ts';
import { columnsOf, IDENTITY } from '../columns.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { placesNamed } from '../naming.ts';
import { restsOnRounding } from '../points.ts';
import { rankedPlaces } from '../ranked-places.ts';
import { ROUTES } from '../routes.ts';
import { SEX_WORDS } from '../wording.ts';

const TWO_YEARS = 'Only the two years count, so a war or disaster in either shows here.';
const SHOWN = 10;

/** The places that gained and lost the most life expectancy. Both lists hold the same places in the same order. */
export function moverFigures(
  before: Measurement[],
  after: Measurement[],
  { catalog, link }: Context,
): UnsourcedPanel[] {
  const peers = rankedPlaces(catalog);
  const tiny = after.filter((row, index) => peers.has(row) && [row, before[index]!].some(restsOnRounding));
  const changes = after
    .flatMap((row, index) => {
      const earlier = before[index]!.life_expectancy;
      return row.life_expectancy == null || earlier == null || !peers.has(row) || tiny.includes(row)
        ? []
        : [{ ...row, change: row.life_expectancy - earlier }];
    })
    .sort((a, b) => b.change - a.change);
  if (changes.length < 2) return [];

  const [year1, year2, gender] = [before[0]!.year, after[0]!.year, after[0]!.gender];
  const count = Math.min(SHOWN, Math.floor(changes.length / 2));
  const [top, bottom] = [changes.slice(0, count), changes.slice(-count).reverse()];
  const fallen = changes.filter(({ change }) => change < 0).length;
  const figure = (id: string, heading: string, rows: typeof changes, notes: string[]): UnsourcedPanel => ({
    id,
    title: `${heading} in life expectancy, ${year1}–${year2}`,
    subtitle: `Change in years at birth, ${SEX_WORDS[gender]}`,
    columns: columnsOf(IDENTITY, ['country_name', 'life_expectancy', 'change']),
    rows,
    notes:
      tiny.length > 0 ? [...notes, `Left out, with too few deaths to tell: ${placesNamed(tiny)}.`] : notes,
    chart: {
      kind: 'bar',
      size: 'half',
      horizontal: true,
      signed: true,
      decimals: 1,
      unit: 'years',
      points: rows.map(({ country_code, country_name, change }) => ({
        x: country_name,
        y: change,
        href: link(ROUTES.gap, { country1: country_code, year1, country2: country_code, year2, gender }),
      })),
    },
  });
  const falls =
    fallen === 0 ? 'Smallest gains' : fallen >= count ? 'Largest falls' : 'Falls and smallest gains';
  return [
    figure('gained', top.at(-1)!.change > 0 ? 'Largest gains' : 'Best changes', top, [TWO_YEARS]),
    figure('lost', falls, bottom, [
      `Life expectancy fell in ${fallen || 'none'} of ${peers.count(changes.length)}. ${TWO_YEARS}`,
    ]),
  ];
}
