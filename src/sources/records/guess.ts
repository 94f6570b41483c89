// The first draft of the recipe that counts a file of records.

import { advice, type Message, setting } from '../../advice.ts';
import { listed, quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { type Column, findColumn } from '../../table/table.ts';
import { GROUP_WORDS, hasWordIn } from '../../vocabulary/headers.ts';
import { labelsIn } from '../canonical/columns.ts';
import { type Draft, draftOrFault } from '../guess/draft.ts';
import type { Mapping } from '../recipe/mapping.ts';
import { RECORD_ROLES, type RecordRole, ROLES, roleSetting, type Use } from '../recipe/roles.ts';
import { columnsUsedAs, isOpen, type Said, saidOf } from '../recipe/said.ts';
import { meaningOf, withoutEmpty } from '../recipe/schema.ts';
import { candidatesOf, holdsCodes, holdsFigures, mostly } from './columns.ts';
import { orderOfDates, readPartialDate } from './dates.ts';
import { sexIn, unitOfAge } from './meanings.ts';

const MAX_ASKED_SEXES = 6;

/** The labels that need a meaning. A slip in a few rows is reported, and does not hold up the others. */
function unclearSexes(column: Column, stated: Record<string, string> = {}): string[] {
  const sexOf = (label: string): string | undefined => sexIn(meaningOf(label, stated));
  const labels = labelsIn(column);
  const unread = labels.filter((label) => !sexOf(label));
  if (unread.some((label) => /^[0-2]$/.test(label)) || (unread.length > 0 && !mostly(column, sexOf)))
    return unread;
  // Beside a Spanish H for men, M is a woman.
  const known = labels.filter((label) => sexOf(label) === 'Male' || sexOf(label) === 'Female');
  const isOneSex =
    new Set(known.map(sexOf)).size === 1 && (unread.length > 0 || known.some((label) => label in stated));
  return isOneSex ? [...unread, ...known.filter((label) => !(label in stated))] : [];
}

function draftFrom(file: LoadedTable, said: Said): Draft {
  const { table, report, options } = file;
  const { mapping, every, labels, uses } = said;
  const found = candidatesOf(file, said);
  const columns = Object.fromEntries(
    RECORD_ROLES.flatMap((role) => (found[role].length === 1 ? [[role, found[role][0]!]] : [])),
  );
  const groups = columnsUsedAs(said, 'group');
  const used = [...Object.values(columns), ...groups];
  const labelsOf = (role: RecordRole): string[] =>
    columns[role] ? labelsIn(findColumn(table, columns[role])!) : [];
  const order = options?.dateOrder ?? orderOfDates([...labelsOf('date'), ...labelsOf('birth_date')]);
  const sexes = columns.sex ? unclearSexes(findColumn(table, columns.sex)!, labels.sex) : [];
  const holds = (role: RecordRole, test: (column: Column) => boolean): boolean =>
    !columns[role] || table.rowCount === 0 || test(findColumn(table, columns[role])!);
  const unfit = [...uses].filter(
    ([, use]) => ![...RECORD_ROLES, 'group', 'sum', 'none', 'subtitle', 'heading'].includes(use),
  );
  const open: (Message | false)[] = [
    ...RECORD_ROLES.map(
      (role) =>
        found[role].length > 1 &&
        advice`${listed(found[role].map(quoted))} could each be the ${ROLES[role].toLowerCase()}. Choose one with ${roleSetting(role)}.`,
    ),
    ...unfit.map(
      ([name]) =>
        advice`Each row is one death, so ${quoted(name)} cannot hold figures or weeks. Give it to ${setting('leave-out')}.`,
    ),
    found.date.length + found.year.length === 0 &&
      !every.year &&
      advice`It does not say when each person died. Name the column with ${roleSetting('date')} or ${roleSetting('year')}.`,
    order === 'either' &&
      advice`Its dates could have the day or the month first. Set ${setting('date-order')} to dmy or mdy.`,
    sexes.length > 0 &&
      (sexes.length > MAX_ASKED_SEXES
        ? advice`${quoted(columns.sex!)} does not hold sexes. Name the column that does with ${roleSetting('sex')}.`
        : advice`Say what ${listed(sexes.map(quoted))} in ${quoted(columns.sex!)} ${sexes.length > 1 ? 'mean' : 'means'}, as with ${setting('label', 'sex:1=Male')}.`),
    !labels.date &&
      !holds('date', (column) => mostly(column, (text) => readPartialDate(text, 'dmy'))) &&
      advice`${quoted(columns.date!)} does not hold dates such as 2022-03-05, 05/03/2022 or 5 March 2022. Save them so, or name another column with ${roleSetting('date')}.`,
    !holds('period_unit', (column) => mostly(column, unitOfAge)) &&
      advice`${quoted(columns.period_unit!)} seems to give the unit of each age, but not in words such as years, months or days. Write those, or give it and the age to ${setting('leave-out')} and use a date of birth.`,
    ...table.columns.map(
      (column) =>
        isOpen(said, column.name) &&
        holdsFigures(column) &&
        advice`${quoted(column.name)} seems to hold figures, and then its rows are not single deaths. If they are, give it to ${setting('leave-out')}.`,
    ),
    !labels.cause &&
      !holds('cause', holdsCodes) &&
      advice`${quoted(columns.cause!)} does not hold codes of ICD-10. Name the column that does with ${roleSetting('cause')}, or give this one to ${setting('leave-out')}.`,
  ];
  const leaveOut = table.columns.flatMap(({ name }) => (used.includes(name) ? [] : name));
  const mayDivide = leaveOut.filter(
    (name) => isOpen(said, name) && hasWordIn(name, GROUP_WORDS) && !hasWordIn(name, ['birth']),
  );
  const questions = open.filter((question) => question !== false);
  return {
    recipe: withoutEmpty({
      path: report.file,
      read: withoutEmpty({ ...options, dateOrder: order === 'either' ? undefined : order }),
      records: true,
      where: mapping.where,
      columns,
      groups,
      leaveOut,
      labels,
      every: withoutEmpty({
        ...every,
        ...Object.fromEntries(
          Object.keys(columns).map((role) => [role === 'code' ? 'place' : role, undefined]),
        ),
      }),
      codeLength: said.details?.codeLength,
      limitedTo: said.details?.limitedTo,
      notes: said.details?.notes,
    }),
    remarks: [
      `Each row of ${report.file} is one death, with ${listed(Object.entries(columns).map(([role, name]) => `its ${ROLES[role as RecordRole].toLowerCase()} in ${quoted(name)}`))}.`,
      ...(leaveOut.length > 0 ? [`Nothing is kept of ${listed(leaveOut.map(quoted), 12)}.`] : []),
      ...mayDivide.map(
        (name) => advice`To compare the groups of ${quoted(name)}, give it to ${setting('group')}.`,
      ),
    ],
    open: questions,
    faults: [],
    awaits: questions.length > 0 ? 'columns' : undefined,
    openLabels: sexes.length <= MAX_ASKED_SEXES ? sexes.map((label) => ({ role: 'sex', label })) : [],
    suggested: mayDivide.map((name): [string, Use] => [name, 'group']),
    mustFit: true,
  };
}

/** `mapping` must be that of this file. */
export const draftRecords = (file: LoadedTable, mapping: Mapping): Draft =>
  draftOrFault(file.report.file, () => draftFrom(file, saidOf(file, mapping)));
