import { range } from 'd3-array';
import { listed } from '../../format.ts';
import { type AgeBand, type AgeGroup, describeBand, isAllAges, parseAge } from '../../mortality/age.ts';
import { ageGroupFor } from '../../mortality/age-ranges.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { choiceField, type Field, type Option } from '../../page/field.ts';

const COMMON_RANGES = ['0-14', '15-64', '65+', '0-74'].map((label) => parseAge(label)!);

/** In an address typed by hand, the plus of "80+" arrives as a space. */
const bandOf = (text: string): AgeBand | undefined => parseAge(text.replace(/^(\d+) (?= |$)/, '$1+'));

/** A label such as [1-4] or 0 is the file's shorthand, so the list spells it out. */
const optionOf = (age: AgeGroup): Option => ({
  value: age.label,
  label: /ages|year|day|month|natal/i.test(age.label) ? age.label : describeBand(age),
});

const available = (catalog: Catalog, bands: AgeBand[]): AgeGroup[] =>
  bands.flatMap((band) => ageGroupFor(catalog, band) ?? []);

/** Names the ranges next to a refused one that the data set's groups do add up to. */
function rangeAdvice(catalog: Catalog, band: AgeBand): string | undefined {
  if (!catalog.figures.includes('deaths'))
    return 'A range of ages is added up from counts of deaths, and this data set has none.';
  const edges = [...new Set(catalog.ages.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  const around = (age: number): number[] =>
    [...new Set([edges.findLast((edge) => edge <= age), edges.find((edge) => edge >= age)])].filter(
      (edge) => edge !== undefined,
    );
  const near = around(band.from).flatMap((from) =>
    around(band.to).flatMap((to) => (from < to ? { from, to } : [])),
  );
  const labels = available(catalog, near).map(({ label }) => label);
  return labels.length > 0
    ? `A range must start and end where the data set's age groups do, so ${listed(labels)} would work.`
    : undefined;
}

export function ageField(catalog: Catalog): Field<string> {
  const { ages } = catalog;
  const singles = ages.filter(({ from, to }) => to - from === 1);
  const lastSingle = singles.at(-1)?.from ?? 0;
  const fives = available(
    catalog,
    range(0, lastSingle >= 5 ? lastSingle : 0, 5).map((from) => ({ from, to: from + 5 })),
  );
  const setApart = fives.length > 0 ? singles : [];
  const first = [...new Set([...ages.filter(isAllAges), ...fives, ...ages])].filter(
    (age) => !setApart.includes(age),
  );
  const ranges = available(catalog, COMMON_RANGES).filter((age) => !ages.includes(age));
  const field = choiceField({
    label: 'Age group',
    noun: 'age group',
    options: first.map(optionOf),
    groups: [
      { label: 'Wider ranges', options: ranges.map(optionOf) },
      { label: 'Single ages', options: setApart.map(optionOf) },
    ],
    fallback: ages[0]!.label,
    resolve(text) {
      const band = bandOf(text);
      return band && ageGroupFor(catalog, band)?.label;
    },
    advise(text) {
      const band = bandOf(text);
      return band && rangeAdvice(catalog, band);
    },
  });
  const description =
    "One of the data set's age groups, or a range that they add up to, such as 0-74 or 65+.";
  return { ...field, schema: field.schema.describe(description) };
}
