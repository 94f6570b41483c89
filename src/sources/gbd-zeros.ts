// GBD has no row for a cause at the ages, or for the sex, in which it is not modelled. Nobody dies of it there.
import { parseAge } from '../mortality/age.ts';
import type { Facts } from '../mortality/facts.ts';
import { ALL_CAUSES } from '../mortality/observation.ts';
import { isWithin, shareAges } from '../mortality/tiling.ts';
import { cellReader } from '../table/read.ts';
import { findColumn, type Table } from '../table/table.ts';
import { distinctRowsIn } from './canonical/columns.ts';
import { meansAllAges } from './canonical/labels.ts';
import type { ImportState } from './import-state.ts';

export function noteModelled(file: string, table: Table, { modelled }: ImportState): void {
  const columns = ['cause', 'gender', 'age_group'].map((name) => findColumn(table, name)!);
  const [causeAt, genderAt, ageAt] = columns.map(cellReader);
  const byCause = modelled.get(file) ?? new Map<string, Set<string>>();
  modelled.set(file, byCause);
  for (const row of distinctRowsIn(columns, table.rowCount).firstRows) {
    const cause = causeAt!(row) as string;
    byCause.set(
      cause,
      (byCause.get(cause) ?? new Set<string>()).add(JSON.stringify([genderAt!(row), ageAt!(row)])),
    );
  }
}

type Slot = [gender: string, age: string];

/** Whether a slot has some of the people of a row, without being a part of that row. */
function mayHaveDeaths([gender, age]: Slot, [rowGender, rowAge]: Slot): boolean {
  const [own, row] = [parseAge(age), parseAge(rowAge)];
  if (!own || !row) return age === rowAge;
  const sharesPeople =
    shareAges(own, row) && (gender === rowGender || gender === 'Both' || rowGender === 'Both');
  const isPart = isWithin(own, row) && (gender === rowGender || rowGender === 'Both');
  return sharesPeople && (!isPart || (gender === rowGender && age === rowAge));
}

/**
 * An export has the same ages and sexes for all its causes. One that a cause has in no place, year or file is zero.
 * A row that is absent only here and there may be in a part of the export that was not given, and stays missing.
 */
export function zeroCellsOf({ modelled }: ImportState): Facts['zeroCells'] {
  const files = [...modelled.values()];
  const slotsIn = (sets: (Set<string> | undefined)[]): Slot[] =>
    [...new Set(sets.flatMap((set) => [...(set ?? [])]))].map((slot) => JSON.parse(slot));
  const causes = new Set(files.flatMap((file) => [...file.keys()]));
  const entries = [...causes].flatMap((cause) => {
    const own = slotsIn(files.map((file) => file.get(cause)));
    const asked = files.filter((file) => file.has(cause)).flatMap((file) => [...file.values()]);
    const keys = new Set(own.map(String));
    const absent = slotsIn(asked).filter((slot) => !keys.has(String(slot)) && parseAge(slot[1]));
    const zeros = absent.filter((slot) => !own.some((row) => mayHaveDeaths(slot, row)));
    // A cause that has only its totals was exported without its ages.
    const hasParts = own.some(([, age]) => !meansAllAges(age));
    const kept = zeros.filter(([, age]) => hasParts || own.some((row) => row[1] === age));
    return cause !== ALL_CAUSES && kept.length > 0 ? [[cause, kept]] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
