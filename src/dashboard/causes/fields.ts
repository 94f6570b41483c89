import { counted } from '../../format.ts';
import { ALL_AGES, parseAge } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { causesAt, levelsOf } from '../../mortality/cause-levels.ts';
import { standardizesAllAges } from '../../mortality/cause-reading.ts';
import { choiceField, type Field } from '../../page/field.ts';
import { ageField } from '../form/age-field.ts';

/** GBD's first level is a few broad groups, which say little, and so does a single cause. There is none without a hierarchy. */
export function openingLevel(catalog: Catalog): number | undefined {
  const levels = levelsOf(catalog);
  const saysMuch = (level: number): boolean =>
    catalog.areLevelsByCodes ? causesAt(catalog, level).length > 1 : level > 1;
  return levels.find(saysMuch) ?? levels[0];
}

/** Without a hierarchy it has no effect. */
export function levelField(catalog: Catalog): Field<number | undefined> {
  const levels = levelsOf(catalog);
  const field = choiceField({
    label: 'Level of causes',
    noun: 'level of causes',
    options: levels.map((level) => ({
      value: String(level),
      label: `${level} (${counted(causesAt(catalog, level).length, 'cause')})`,
    })),
    fallback: String(openingLevel(catalog) ?? ''),
    // Earlier releases made no levels from codes, and passed over any that an address gave.
    resolve: () =>
      levels.length === 0 || catalog.areLevelsByCodes ? String(openingLevel(catalog) ?? '') : undefined,
  });
  return { ...field, schema: field.schema.transform((text) => (text ? Number(text) : undefined)) };
}

/** A page's controls, with the level only where there is a choice. */
export const controlsWithLevel = (values: object, catalog: Catalog): string[] =>
  Object.keys(values).filter((name) => name !== 'level' || levelsOf(catalog).length > 1);

export function causeAgeField(catalog: Catalog): Field<string> {
  if (!standardizesAllAges(catalog) || catalog.ages[0]!.label === ALL_AGES) return ageField(catalog);
  return ageField({ ...catalog, ages: [{ label: ALL_AGES, ...parseAge(ALL_AGES)! }, ...catalog.ages] });
}
