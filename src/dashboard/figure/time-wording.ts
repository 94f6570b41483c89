// What a figure says where its years are partial, or are periods of several years.

import { listed } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { firstYearOf, hasSpans, isSpan, spanLength, yearLabel } from '../../mortality/spans.ts';
import { type Note, warning } from '../words/warnings.ts';
import { partialWords, yearNamed } from '../words/years.ts';
import type { Subject } from './spec.ts';

export interface TimeWording {
  /** These two follow the title and the subtitle. */
  title: string;
  subtitle: string;
  notes: Note[];
  /** What a table calls each year. */
  labels?: Record<number, string>;
  /** Its values are counts over periods of different lengths. */
  isUneven?: boolean;
}

const PLAIN: TimeWording = { title: '', subtitle: '', notes: [] };
const UNEVEN = 'The periods differ in length, so their numbers of deaths cannot be compared';

function partialTag({ years, places }: Subject, catalog: Catalog): string {
  const distinct = [...new Set(years)];
  const tags = distinct.flatMap((year) => {
    const words = partialWords(catalog, year, places);
    return words ? `${distinct.length > 1 ? `${yearLabel(catalog, year)} is ` : ''}${words}` : [];
  });
  return tags.length > 0 ? ` (${listed(tags, 3)})` : '';
}

export function timeWording(subject: Subject, catalog: Catalog): TimeWording {
  const { what, years, places, when } = subject;
  if (when || !(catalog.markedPartial || hasSpans(catalog))) return PLAIN;
  const lengths = [...new Set(years.map((year) => spanLength(catalog, year)))];
  const span = years.findLast((year) => isSpan(catalog, year));
  const isSum = span !== undefined && typeof what !== 'string' && what.quantity === 'count';
  const isUneven = isSum && lengths.length > 1;
  const overlap =
    span !== undefined && years.some((year) => year < span && year >= firstYearOf(catalog, span));
  return {
    title: partialTag(subject, catalog),
    subtitle: isUneven ? `. ${UNEVEN}` : isSum ? `. Each figure is the sum of ${lengths[0]} years` : '',
    notes: [
      ...(span === undefined
        ? []
        : [
            `${yearLabel(catalog, span)} is one period of ${spanLength(catalog, span)} years. The deaths of such a period are the sum of its years, and its rates are per person-year.`,
          ]),
      ...(overlap ? ['Neighbouring periods share years, which evens out the differences between them.'] : []),
      ...(isUneven ? [warning(`${UNEVEN}.`)] : []),
    ],
    labels: Object.fromEntries(years.map((year) => [year, yearNamed(catalog, year, places)])),
    isUneven,
  };
}
