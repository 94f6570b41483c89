// A table that came from counting has no row where nobody died. Only the user can say whether a table is of that kind.
import { sum } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { type AgeBand, ALL_AGES, parseAge } from '../../mortality/age.ts';
import { cellKeysOf } from '../../mortality/cells.ts';
import { finestTiling } from '../../mortality/tiling.ts';
import { textsOf } from '../../table/read.ts';
import { findColumn, type Table } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';

export const ABSENT_AS_ZERO = setting('absent', 'zero');

/** The question is dropped again if the table turns out to list its zeros. */
export function askOfAbsentRows({ recipe, questions }: ImportState): void {
  if (!recipe.absent)
    questions.set(
      'absent',
      advice`Some cells have no row or only a dash, and so some totals are missing. If nobody died there, as in a table that came from counting, say so with ${ABSENT_AS_ZERO}.`,
    );
}

/** Where so many die in a usual week, month or day, chance leaves none of them empty. */
const MAX_DEATHS_BESIDE_EMPTY = 10;

/** Whether a time for which the whole table has no row had no deaths. Otherwise the table leaves it out, or a filter does. */
export const areEmptyTimesZero = (
  deaths: Float64Array,
  timesWithRows: number,
  { timeIsFiltered }: ImportState,
): boolean => !timeIsFiltered && sum(deaths) < MAX_DEATHS_BESIDE_EMPTY * timesWithRows;

/** The finest age groups among some labels. */
export const finestAges = (labels: string[]): (AgeBand & { label: string })[] =>
  finestTiling(labels.flatMap((label) => (parseAge(label) ? { ...parseAge(label)!, label } : [])));

/** Whether a total over ages or sexes is missing from sorted cells for want of a row. */
export function lacksRowsForTotals(cells: Table): boolean {
  const [ages, sexes] = [findColumn(cells, 'age_group')!, findColumn(cells, 'gender')!];
  const [ageLabels, sexLabels] = [textsOf(ages), textsOf(sexes)];
  const bands = ageLabels.includes(ALL_AGES) ? [] : finestAges(ageLabels);
  const addsSexes = !sexLabels.includes('Both') && sexLabels.includes('Male') && sexLabels.includes('Female');
  if (bands.some(({ from }, at) => at > 0 && from > bands[at - 1]!.to)) return true;
  if (bands.length === 0 && !addsSexes) return false;

  const fineAges = bands.length > 0 ? bands.map(({ label }) => label) : [ALL_AGES];
  const fineSexes = addsSexes ? ['Female', 'Male'] : [sexLabels.includes('Both') ? 'Both' : sexLabels[0]!];
  const isFineAge = [false, ...ageLabels.map((label) => fineAges.includes(label))];
  const isFineSex = [false, ...sexLabels.map((label) => fineSexes.includes(label))];
  const keys = cellKeysOf(cells)
    .slice(0, -2)
    .map((name) => findColumn(cells, name)!.data);
  for (let row = 0, found = 0; row < cells.rowCount; row++) {
    if (isFineAge[ages.data[row]!] && isFineSex[sexes.data[row]!]) found++;
    if (keys.every((data) => data[row] === data[row + 1])) continue;
    if (found < fineAges.length * fineSexes.length) return true;
    found = 0;
  }
  return false;
}
