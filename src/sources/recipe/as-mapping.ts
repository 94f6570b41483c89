import { distinctBy } from '../../distinct.ts';
import type { Mapping } from './mapping.ts';
import { EVERY_ROLES, LABEL_ROLES, ROLE_NAMES, type Use } from './roles.ts';
import { type FileRecipe, hasRecords, type Recipe, settingsOfAll, withoutEmpty } from './schema.ts';

/** What a user would have to say for a guess to give this recipe. Its data set can then be changed like any other. */
export function mappingOf(recipe: Recipe): Mapping {
  const { files } = recipe;
  const used = (names: string[] = [], use: Use): { column: string; use: Use }[] =>
    names.map((column) => ({ column, use }));
  const firstWith = <Key extends 'duplicates' | 'weeks' | 'summedPopulation' | 'pooledPopulation'>(
    key: Key,
  ) => files.find((file) => file[key])?.[key];
  const measureOf = ({ measure, across = [] }: FileRecipe): Mapping['measure'] => {
    const [only, other] = new Set(across.map((heading) => heading.measure ?? measure));
    return across.length === 0 ? measure : other || only === 'standardized' ? undefined : only;
  };
  const measures = files.flatMap((file) => (measureOf(file) ? [[file.path, measureOf(file)]] : []));
  return withoutEmpty({
    ...settingsOfAll(recipe),
    records: hasRecords(recipe),
    duplicates: firstWith('duplicates'),
    weeks: firstWith('weeks'),
    summedPopulation: firstWith('summedPopulation'),
    pooledPopulation: firstWith('pooledPopulation'),
    ...(files.length === 1 ? { measure: measureOf(files[0]!) } : { measures: Object.fromEntries(measures) }),
    every:
      files.length === 1
        ? EVERY_ROLES.flatMap((role) =>
            files[0]!.every?.[role] ? { role, label: files[0]!.every[role] } : [],
          )
        : [],
    where: distinctBy(files.flatMap(({ where = [] }) => where)),
    uses: files.flatMap(({ path, columns = {}, groups, sumOver, only = {}, leaveOut }) =>
      [
        ...ROLE_NAMES.flatMap((role) => used(columns[role] ? [columns[role]] : [], role)),
        ...used(groups, 'group'),
        ...used(sumOver, 'sum'),
        ...used(Object.keys(only), 'subtitle'),
        ...used(leaveOut, 'none'),
      ].map((one) => (files.length > 1 ? { ...one, file: path } : one)),
    ),
    labels: distinctBy(
      files.flatMap(({ labels = {} }) =>
        LABEL_ROLES.flatMap((role) =>
          Object.entries(labels[role] ?? {}).map(([from, to]) => ({ role, from, to })),
        ),
      ),
    ),
    // A column such as `Value` may hold the deaths in one file and the population in another, and goes by `measures`.
    headings: distinctBy(
      files.flatMap((file) =>
        (file.across ?? []).map((heading) =>
          measureOf(file) ? { ...heading, measure: undefined } : heading,
        ),
      ),
    ),
    details: files.map(({ path, every, units, populationOn, codeLength, limitedTo, notes }) =>
      withoutEmpty({
        file: path,
        every: files.length > 1 ? every : undefined,
        units,
        populationOn,
        codeLength,
        limitedTo,
        notes,
      }),
    ),
  });
}
