// The files of one recipe may name their groups differently, or have only some of them.
import { greatest } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { listed, quoted } from '../../format.ts';
import { GROUP_KEYS } from '../../mortality/dimensions.ts';
import { squeezed } from '../../table/table.ts';
import type { FileRecipe } from './schema.ts';
import { GROUPS_ACROSS } from './stack.ts';

const groupsIn = ({ groups = [], across = [] }: FileRecipe): string[] => [
  ...groups,
  ...(across.some(({ group }) => group) ? [GROUPS_ACROSS] : []),
];

/** The names of a data set's groups are those of the file of deaths that has the most. */
export function groupLabelsOf(ofDeaths: FileRecipe[]): string[] {
  const fullest = greatest(ofDeaths, (file) => groupsIn(file).length);
  const labels = fullest ? groupsIn(fullest) : [];
  if (labels.length > GROUP_KEYS.length)
    throw new Fault(
      'data',
      advice`${fullest!.path}: a table may have ${GROUP_KEYS.length} groups, and ${listed(labels.map(quoted))} are ${labels.length}. Give one to ${setting('sum-over')}.`,
    );
  return labels;
}

/** For each of the data set's groups, its position among the file's own, or -1. They match by name, or else by order. */
export function groupPositions(file: FileRecipe, labels: string[]): number[] {
  const own = groupsIn(file).map(squeezed);
  const byName = labels.map((label) => own.indexOf(squeezed(label)));
  const others = [...own.keys()].filter((at) => !byName.includes(at));
  return own.length === labels.length ? byName.map((at) => (at < 0 ? others.shift()! : at)) : byName;
}

/** A group that the deaths lack is added up, so that a finer table of population still serves them. */
export function withGroupsOfDeaths<F extends FileRecipe>(file: F, labels: string[]): F {
  const positions = groupPositions(file, labels);
  const further = groupsIn(file).filter((_, at) => !positions.includes(at));
  if (further.length === 0) return file;
  if (!further.every((name) => file.groups?.includes(name)))
    throw new Fault(
      'data',
      `${file.path}: it has groups across its columns, and the deaths have no such groups.`,
    );
  return {
    ...file,
    groups: file.groups!.filter((name) => !further.includes(name)),
    sumOver: [...(file.sumOver ?? []), ...further],
  };
}
