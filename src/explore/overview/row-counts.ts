import { isGroupName } from '../../mortality/place-names.ts';
import { type Candidate, type ProfiledTable, TOP_BARS } from './candidate.ts';
import { commonestValues, isTotalIn, type KeyColumn } from './roles.ts';

const holdsTotals = (key: KeyColumn): boolean =>
  commonestValues(key).some(
    (value) => isTotalIn(key, value) || (key.role === 'place' && isGroupName(String(value))),
  );

/** Suggests a count of rows by the first column of categories, where each row is one thing or event, such as a tweet. */
export function rowCounts({ keys, amount, rowCount }: ProfiledTable): Candidate | undefined {
  // Beside an amount, a place, an age or a cause marks figures that are already added up.
  const isSummary = amount && keys.some(({ role }) => !['other', 'time', 'sex'].includes(role));
  if (isSummary || keys.some(holdsTotals)) return undefined;
  const category = keys.find(
    ({ role, type, distinct = rowCount }) =>
      role !== 'time' && type === 'text' && distinct > 1 && distinct <= rowCount / 2,
  );
  if (!category) return undefined;
  const { name, distinct, missing } = category;
  const top = distinct! > TOP_BARS ? TOP_BARS : undefined;
  return {
    title: top ? `Commonest values of ${name}` : `Count of rows by ${name}`,
    where: top && missing > 0 ? [{ column: name, op: 'is not missing' }] : [],
    countsRows: true,
    top,
    plot: { kind: 'bar', x: name },
  };
}
