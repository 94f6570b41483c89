import { sort } from 'd3-array';
import { type FunnelLevel, isOverdispersed, outsideByChance } from '../../demography/funnel.ts';
import { formatNumber } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasFlag } from '../../mortality/flags.ts';
import { nameOnMap, rankedPlaces } from '../figure/ranking.ts';
import { placesNamed } from '../words/naming.ts';
import { paragraph } from '../words/phrases.ts';
import type { FunnelRow } from './places.ts';

export const WRONG_YARDSTICK = 'So many are outside the limits that chance is the wrong yardstick.';

export const outsideOf = (rows: FunnelRow[], level: FunnelLevel): FunnelRow[] =>
  rows.filter(({ outside }) => Math.abs(outside!) >= level);

export const differMoreThanChance = (rows: FunnelRow[]): boolean =>
  isOverdispersed(outsideOf(rows, 95).length, rows.length);

/** Distance is measured between square roots, since the root of a count has the same error at any size. */
export const furthestFirst = (rows: FunnelRow[]): FunnelRow[] =>
  sort(rows, ({ deaths, expected }) => -Math.abs(Math.sqrt(deaths!) - Math.sqrt(expected!)));

/** The row must be outside a limit. */
export const sideOf = ({ outside }: FunnelRow): string =>
  `${outside! > 0 ? 'above' : 'below'} the ${Math.abs(outside!)}% limit`;

const byChance = (places: number, level: FunnelLevel): string =>
  formatNumber(Number(outsideByChance(places, level).toPrecision(2)));

/** `rows` have a ratio. Each count stands beside what chance would give, since among many places some are always outside. */
export function funnelFinding(rows: FunnelRow[], catalog: Catalog): string {
  const [{ length: near }, far] = [outsideOf(rows, 95), furthestFirst(outsideOf(rows, 99.8))];
  const among = `Of ${rankedPlaces(catalog).count(rows.length)}`;
  if (near === 0) return `${among}, none is outside the 95% limits, so none differs by more than chance.`;
  const [above, below] = [1, -1].map((side) =>
    far.flatMap((row) => (Math.sign(row.outside!) === side ? { country_name: nameOnMap(row, catalog) } : [])),
  );
  return paragraph(
    `${among}, ${formatNumber(near)} ${near === 1 ? 'is' : 'are'} outside the 95% limits and ${far.length > 0 ? formatNumber(far.length) : 'none'} outside the 99.8% limits.`,
    `On average, chance alone would put ${byChance(rows.length, 95)} and ${byChance(rows.length, 99.8)} there.`,
    above!.length > 0 && `More died than expected in ${placesNamed(above!)}.`,
    below!.length > 0 && `Fewer died than expected in ${placesNamed(below!)}.`,
    differMoreThanChance(rows) &&
      `${WRONG_YARDSTICK} The places differ for many reasons, so being outside does not make one unusual.`,
  );
}

/** Why no place has a ratio, where the cause lies with all places combined. */
export const lacksTotal = (rows: FunnelRow[]): string | undefined =>
  rows.some((row) => hasFlag(row, 'no-reference-rate'))
    ? 'All places combined have rates only where every one of them has figures. Choose a reference that has them, or another year.'
    : undefined;
