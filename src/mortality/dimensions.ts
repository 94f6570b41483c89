// Beside its place, time, sex and age, a cell has a value of each dimension: its cause, and up to three groups.
import { findColumn, type Relation } from '../table/table.ts';

export const GROUP_KEYS = ['group', 'group2', 'group3'] as const;
export type GroupKey = (typeof GROUP_KEYS)[number];

/** The value that stands for a whole column of groups, whatever the file calls its total. */
export const ALL_GROUPS = 'All';

export interface Dimension {
  /** Its column in the cells and in downloads, and its parameter. */
  key: 'cause' | GroupKey;
  label: string;
  /** Pages open on the first, which is the total where there is one. */
  values: string[];
}

/** Groups divide the people, as race does, while causes share them. */
export interface GroupDimension extends Dimension {
  key: GroupKey;
  /** The file has no total, so that is the sum of the other values. */
  totalIsSum?: boolean;
}

/** A value for each of a data set's groups. */
export type GroupChoice = Partial<Record<GroupKey, string>>;

export const groupKeysOf = (cells: Relation): GroupKey[] =>
  GROUP_KEYS.filter((key) => findColumn(cells, key));

export const dimensionsOf = ({ causes, groups }: { causes: string[]; groups: Dimension[] }): Dimension[] => [
  { key: 'cause', label: 'Cause', values: causes },
  ...groups,
];

export const openingGroups = (groups: GroupDimension[]): GroupChoice =>
  Object.fromEntries(groups.map(({ key, values }) => [key, values[0]]));
