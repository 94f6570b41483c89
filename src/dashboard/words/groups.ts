// How a page says which groups its figures are of. A value can be as bare as `1`, so it always has its column's name.

import { counted } from '../../format.ts';
import { MortalityData } from '../../mortality/data.ts';
import { ALL_GROUPS, type GroupDimension, type GroupKey } from '../../mortality/dimensions.ts';
import type { Content } from '../../page/page.ts';
import { type Warning, warning } from './warnings.ts';

/** The groups whose chosen value is a total that the file lacks. */
export const summedGroups = ({ catalog, groups }: MortalityData): GroupDimension[] =>
  catalog.groups.filter(({ key, totalIsSum }) => totalIsSum && groups[key] === ALL_GROUPS);

export const partCount = ({ values }: GroupDimension): number => values.length - 1;

function groupNamed(group: GroupDimension, { groups }: MortalityData): string {
  const value = groups[group.key];
  if (value !== ALL_GROUPS) return `${group.label}: ${value}`;
  return `${group.label}: all${group.totalIsSum ? ` (sum of ${counted(partCount(group), 'group')})` : ''}`;
}

export const groupInSentence = ({ label }: GroupDimension, value: string): string => `${label} “${value}”`;

/**
 * The origin of a figure that shows several groups of one column, and so is limited to none of them. It serves only for
 * words and columns. Where the rows hold those groups under another column's key, that column's choice goes under `group1`.
 */
export function acrossGroups(
  data: MortalityData,
  compared: GroupKey,
  rowKey: GroupKey = compared,
): MortalityData {
  const others = data.catalog.groups
    .filter(({ key }) => key !== compared)
    .map((column) => (column.key === rowKey ? { ...column, key: 'group1' as GroupKey } : column));
  const groups = { ...data.groups, group1: data.groups[rowKey] };
  return new MortalityData(
    { ...data.contents, catalog: { ...data.catalog, groups: others }, groups },
    data.runners,
  );
}

/** It follows a title or a heading: ` · Race: Asian · Quintile: all`. */
export const groupsInTitle = (data: MortalityData): string =>
  data.catalog.groups.map((group) => ` · ${groupNamed(group, data)}`).join('');

/** All that makes the figures those of fewer people than a whole place has. */
export const limitsOf = (data: MortalityData): string[] => [
  ...data.catalog.groups.flatMap((group) =>
    data.groups[group.key] === ALL_GROUPS ? [] : groupNamed(group, data),
  ),
  ...(data.catalog.limitedTo ?? []),
];

export function limitsInSubtitle({ catalog: { limitedTo = [] } }: MortalityData): string {
  return limitedTo.length > 0 ? `. Only ${limitedTo.join('; ')}` : '';
}

export function groupNotes(data: MortalityData): Warning[] {
  const { limitedTo = [] } = data.catalog;
  return [
    ...(limitedTo.length > 0
      ? [warning(`Every figure of this data set is limited to ${limitedTo.join('; ')}.`)]
      : []),
    ...summedGroups(data).map((group) =>
      warning(
        `The file has no total for ${group.label}, so this is the sum of its ${counted(partCount(group), 'group')}. That is right only if nobody is in two groups or left out, and it is missing wherever one of them is.`,
      ),
    ),
  ];
}

/** What a page with nothing to show says, where a sum of groups is the likely cause. */
export function whyNoTotal(data: MortalityData): string | undefined {
  const [group] = summedGroups(data);
  return (
    group &&
    `The groups of ${group.label} have no total, since the deaths of some are withheld or absent. Choose one of them.`
  );
}

type PageWords = Pick<Content, 'heading' | 'lead' | 'chapters' | 'facts'>;

/** A page's own words with its groups, so that none passes for the whole place's. */
export function wordsWithGroups(
  content: PageWords & Pick<Content, 'totals'> & { figures: { origin?: MortalityData }[] },
  data: MortalityData,
): PageWords {
  const { heading, lead, chapters, facts, totals, figures } = content;
  const titled = heading === undefined ? {} : { heading: heading + groupsInTitle(data) };
  const limits = limitsOf(figures[0]?.origin ?? data).join('; ');
  // A page with no numbers only says what the data set lacks.
  if (!limits || (figures.length === 0 && !totals)) return titled;
  const limited = (text: string): string => `These figures are only for ${limits}. ${text}`.trim();
  return {
    ...titled,
    lead: lead && { ...lead, text: limited(lead.text) },
    chapters: chapters?.map((chapter) => ({ ...chapter, text: chapter.text && limited(chapter.text) })),
    facts: facts?.map((fact) => ({ ...fact, label: `${fact.label} (${limits})` })),
  };
}
