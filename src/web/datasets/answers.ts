// The fields that stand for one column or one label of a table. Their names hold the table's own words.
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import { type Mapping, mappingSchema } from '../../sources/recipe/mapping.ts';
import { EVERY_ROLES, type EveryRole, type LabelRole } from '../../sources/recipe/roles.ts';
import { withoutEmpty } from '../../sources/recipe/schema.ts';

/** The name of an uploaded file has no slash. */
export const useField = (column: string, file?: string): string =>
  file === undefined ? `use:${column}` : `use_in:${file}/${column}`;
export const keepField = (column: string): string => `keep:${column}`;
export const everyField = (role: EveryRole): string => `every:${role}`;
export const labelField = (role: LabelRole, label: string): string => `label:${role}:${label}`;

const USE_FIELD = /^(?:use:|use_in:(?<file>[^/]*)\/)(?<column>.*)$/s;
const KEEP_FIELD = /^keep:(?<column>.+)$/s;
const LABEL_FIELD = /^label:(?<role>[^:]*):(?<from>.*)$/s;

function fieldsLike(pattern: RegExp, given: URLSearchParams): Record<string, string>[] {
  return [...given].flatMap(([name, value]) => {
    const parts = pattern.exec(name)?.groups;
    return parts ? { ...withoutEmpty({ ...parts }), name, value } : [];
  });
}

function checked<Key extends 'uses' | 'labels'>(
  key: Key,
  item: object,
  name: string,
  value: string,
): NonNullable<Mapping[Key]> {
  const { data } = mappingSchema.shape[key].safeParse([item]);
  if (!data)
    throw new Fault(
      'usage',
      `${name}: ${key === 'uses' ? `A column cannot be ${quoted(value)}.` : 'Labels have no such role.'}`,
    );
  return data as NonNullable<Mapping[Key]>;
}

/** A filter takes the quotes off its value, so one that starts with a quote needs a further pair. */
const filterFor = (column: string, value: string): string =>
  `${column}=${/^["'`]/.test(value) ? `"${value}"` : value}`;

/** The same fields, in which each value to keep is a filter, and its column is left to the guess. */
export function withKeptAsFilters(given: URLSearchParams): URLSearchParams {
  const fields = new URLSearchParams(given);
  for (const { name, column, value } of fieldsLike(KEEP_FIELD, given)) {
    fields.delete(name!);
    if (!value) continue;
    fields.append('where', filterFor(column!, value));
    for (const use of fieldsLike(USE_FIELD, given)) if (use.column === column) fields.delete(use.name!);
  }
  return fields;
}

/**
 * Adds the answers in `given` to what its other fields say. Of the `stored` answers it keeps those that it is silent
 * on, since a page has no field for some of them.
 */
export function withAnswers(said: Mapping, given: URLSearchParams, stored: Mapping = {}): Mapping {
  const chosen = fieldsLike(USE_FIELD, given);
  const uses = chosen
    .filter(({ value }) => value)
    .flatMap(({ name, value, ...of }) => checked('uses', { ...of, use: value }, name!, value!));
  const labels = fieldsLike(LABEL_FIELD, given)
    .filter(({ value }) => value!.trim())
    .flatMap(({ name, value, ...of }) => checked('labels', { ...of, to: value!.trim() }, name!, value!));
  const namesColumns =
    chosen.length > 0 ||
    (said.columns ?? said.roles ?? said.groups ?? said.sumOver ?? said.across ?? said.leaveOut);
  return withoutEmpty({
    ...said,
    every: [
      ...(said.every ?? []),
      ...EVERY_ROLES.flatMap((role) =>
        given.get(everyField(role))?.trim() ? { role, label: given.get(everyField(role))!.trim() } : [],
      ),
    ],
    uses: namesColumns ? uses : stored.uses,
    labels: [
      ...(stored.labels ?? []).filter(({ role, from }) => !given.has(labelField(role, from))),
      ...(said.labels ?? []),
      ...labels,
    ],
    headings: stored.headings,
    details: stored.details,
  });
}
