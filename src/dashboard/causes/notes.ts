// What the pages on causes say of overlaps, and of what is missing.

import { sum } from 'd3-array';
import { formatNumber } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { causesOutside, levelsOf } from '../../mortality/cause-levels.ts';
import { CAUSE_LISTS, OTHER_CAUSES } from '../../mortality/cause-lists.ts';
import type { CauseSplit } from '../../mortality/cause-shares.ts';
import { isMarked } from '../../mortality/nested-causes.ts';
import { yearLabel } from '../../mortality/spans.ts';
import { causesNamed } from '../words/naming.ts';
import { inSentence, placeAndYears, who } from '../words/phrases.ts';
import { type Note, warning } from '../words/warnings.ts';

export const NO_ALL_CAUSES =
  "This data set has several causes of death and no row for all causes, so it gives no totals, shares or life expectancy. If its causes are complete and do not overlap, its owner can state that on the data set's page, or when loading it.";

export const CAUSE_SOURCES = "IHME's GBD Results and CDC WONDER give deaths by cause";

/** Names the cell in which the causes exceed the whole. */
export function overlapSentence(
  { whole, parts, key }: CauseSplit,
  level: number | undefined,
  catalog: Catalog,
): string {
  if (catalog.minCount) return 'The causes overlap, since they add up to more than all causes.';
  const { country_name, year, age_group, gender } = whole!;
  const [added, total] = [sum(parts, (part) => part[key]), whole![key]!].map((value) => formatNumber(value));
  const unit = key === 'deaths' ? 'deaths' : 'per 100,000';
  const remedy = level === undefined ? " For a GBD file, add GBD's cause hierarchy workbook to it." : '';
  return `The causes overlap: in ${placeAndYears(inSentence(country_name), yearLabel(catalog, year))} (${who(age_group, gender)}) they add up to ${added} ${unit}, and all causes to ${total}.${remedy}`;
}

/** Says which causes are shown, and how far it is known that they do not overlap. */
export function overlapNotes(catalog: Catalog, level: number | undefined, areAddedUp: boolean): Note[] {
  const outside = causesOutside(catalog);
  if (catalog.causeList)
    return [
      `The causes are ${CAUSE_LISTS[catalog.causeList].title}, so none lies within another. Methods lists their codes.`,
    ];
  if (level === 1 && catalog.areLevelsByCodes && catalog.causes.some(isMarked))
    return [
      `These are the causes that the publisher marks with # for ranking, so none lies within another.${areAddedUp ? ` The rest are among “${OTHER_CAUSES}”.` : ''}`,
    ];
  if (level !== undefined && catalog.areLevelsByCodes)
    return [
      levelsOf(catalog).length > 1
        ? `These are the causes at level ${level}. One whose codes lie within another's is a level below it, so no two such stand together.`
        : 'No cause is known to lie within another.',
      ...(outside.length > 0 ? [`Left out, since they may overlap the rest: ${causesNamed(outside)}.`] : []),
    ];
  if (level !== undefined)
    return [
      `These are the causes at level ${level} of the publisher's hierarchy, so none lies within another. A broader cause that the data set does not divide stands for itself.${level < levelsOf(catalog).at(-1)! ? ' Narrower causes are at the deeper levels.' : ''}`,
      ...(outside.length > 0
        ? [`Left out, since what is outside the hierarchy may overlap the rest: ${causesNamed(outside)}.`]
        : []),
    ];
  if (catalog.causesComplete)
    return [
      "The data set's owner has stated that its causes are complete and do not overlap. That cannot be checked from the figures.",
    ];
  if (catalog.causes.length <= 2) return [];
  return [
    areAddedUp
      ? warning(
          `The causes do not add up to more than all causes, and only that was checked. With no hierarchy, one may still lie within another, and “${OTHER_CAUSES}” would then be too small.`,
        )
      : warning('With no hierarchy, one cause may lie within another.'),
  ];
}
