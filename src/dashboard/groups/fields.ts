// The choice of a column of groups, and of the group in it that others are set against.
import type { Catalog } from '../../mortality/catalog.ts';
import { ALL_GROUPS, type GroupDimension, type GroupKey } from '../../mortality/dimensions.ts';
import { choiceField, type Field, plainOptions } from '../../page/field.ts';
import { comparableColumns } from './members.ts';

/** Both are undefined where a data set has no groups to compare. */
export type GroupFields = { by: Field<GroupKey | undefined>; reference_group: Field<string | undefined> };

interface ReferenceChoice {
  label: string;
  /** What the list calls leaving it out. */
  none: string;
  choicesIn(column: GroupDimension): string[];
}

export function groupFields(catalog: Catalog, { label, none, choicesIn }: ReferenceChoice): GroupFields {
  const columns = comparableColumns(catalog);
  if (columns.length === 0) return {} as GroupFields;
  const lists = columns.map((column, at) => ({
    label: column.label,
    options: plainOptions(choicesIn(column).filter((name) => at === 0 || name !== ALL_GROUPS)),
  }));
  const isSingle = lists.length === 1;
  return {
    by: choiceField<GroupKey>({
      label: 'Groups of',
      noun: 'column of groups',
      options: columns.map(({ key, label }) => ({ value: key, label })),
      fallback: columns[0]!.key,
    }),
    reference_group: choiceField({
      label,
      noun: 'group to compare with',
      options: [{ value: '', label: none }, ...(isSingle ? lists[0]!.options : [])],
      groups: isSingle ? undefined : lists,
      fallback: '',
    }),
  };
}

export const columnWithKey = ({ groups }: Catalog, by: GroupKey | undefined): GroupDimension | undefined =>
  groups.find(({ key }) => key === by);

/** A form whose column was changed still sends a group of the last one, which is then dropped. */
export const referenceIn = (
  column: GroupDimension | undefined,
  name: string | undefined,
): string | undefined => column?.values.find((value) => value === name);

/** A single column of groups needs no control to choose it. */
export function groupControls(catalog: Catalog): string[] {
  const { length } = comparableColumns(catalog);
  return [...(length > 1 ? ['by'] : []), ...(length > 0 ? ['reference_group'] : [])];
}
