// What the recipe of a file of records asks for, checked against its first rows.

import { parseFilter } from '../../engine/filter-syntax.ts';
import { Fault } from '../../errors.ts';
import { readDate } from '../../ingest/dates.ts';
import { isMissingMarker, readNumber } from '../../ingest/numbers.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import type { AgeGroup } from '../../mortality/age.ts';
import { coversAllAges, isWithin } from '../../mortality/tiling.ts';
import type { ColumnInfo } from '../../table/table.ts';
import { finestAges } from '../canonical/absent.ts';
import { labelsIn } from '../canonical/columns.ts';
import type { People } from '../canonical/table.ts';
import type { Input } from '../layout.ts';
import { columnOf } from '../recipe/columns.ts';
import { groupLabelsOf, groupPositions } from '../recipe/groups.ts';
import { RECORD_ROLES, type RecordRole } from '../recipe/roles.ts';
import type { FileRecipe, Recipe } from '../recipe/schema.ts';
import { meaningOf } from '../recipe/schema.ts';
import type { Counting } from './count-chunk.ts';
import { orderOfDates } from './dates.ts';
import { agesIn, USUAL_AGES } from './meanings.ts';

/** The population's age groups or the usual ones. Records that give wider groups of their own keep those. */
function agesOf(inputs: Input[], people: People | undefined): AgeGroup[] {
  if (!inputs.some(({ recipe: { columns, every } }) => columns?.age ?? columns?.birth_date ?? every?.age))
    return [];
  const usable = (labels: string[]): AgeGroup[] | undefined => {
    const own = finestAges(labels);
    return own.length > 1 && coversAllAges(own) && own.every(({ from }) => Number.isInteger(from))
      ? own
      : undefined;
  };
  const wanted = usable(people?.populations.ages ?? []) ?? USUAL_AGES;
  const given = inputs.flatMap(({ file, recipe: { columns, labels } }) =>
    columns?.age ? labelsIn(columnOf(file, columns.age)).map((label) => meaningOf(label, labels?.age)) : [],
  );
  const fit = given.map(agesIn).every((band) => !band || wanted.some((group) => isWithin(band, group)));
  return fit ? wanted : (usable(given) ?? wanted);
}

/** A filter compares numbers and dates as such, where most of a column's first labels are. */
function typeOf(file: LoadedTable, name: string, { read }: FileRecipe): ColumnInfo {
  const labels = labelsIn(columnOf(file, name)).filter((label) => !isMissingMarker(label));
  const mostly = (value: (label: string) => number): boolean =>
    2 * labels.filter((label) => !Number.isNaN(value(label))).length > labels.length;
  if (mostly((label) => readNumber(label, read?.decimal ?? 'point'))) return { name, type: 'number' };
  return { name, type: mostly((label) => readDate(label, read?.dateOrder ?? 'dmy')) ? 'date' : 'text' };
}

function checked({ file, recipe }: Input): FileRecipe {
  const { path, columns = {}, groups = [], every, across, only, layout, read } = recipe;
  const role = Object.keys(columns).find((one) => !RECORD_ROLES.includes(one as RecordRole));
  const unfit = role
    ? `columns.${role}`
    : Object.entries({ across, only, layout }).find(([, value]) => value)?.[0];
  if (unfit) throw new Fault('data', `${path}: each row is one death, so its recipe cannot have ${unfit}.`);
  if (!columns.date && !columns.year && !every?.year)
    throw new Fault('data', `${path}: a recipe for records needs columns.date or columns.year.`);
  for (const name of [...Object.values(columns), ...groups]) columnOf(file, name);
  const dateOrder =
    read?.dateOrder ??
    orderOfDates(
      [columns.date, columns.birth_date].flatMap((name) => (name ? labelsIn(columnOf(file, name)) : [])),
    );
  if (dateOrder === 'either')
    throw new Fault(
      'data',
      `${path}: its dates could have the day or the month first, so its recipe needs read.dateOrder.`,
    );
  return { ...recipe, read: { ...read, dateOrder } };
}

/** `inputs` are the first rows of the files of records. */
export function countingsOf({
  inputs,
  recipe,
  people,
}: {
  inputs: Input[];
  recipe: Recipe;
  people?: People;
}): Counting[] {
  const recipes = inputs.map(checked);
  const [ages, labels] = [agesOf(inputs, people), groupLabelsOf(recipes)];
  if (new Set(recipes.map(({ columns }) => !columns?.cause)).size > 1)
    throw new Fault(
      'data',
      'Some of the files of records have a cause and some have none, so the causes would be understated.',
    );
  return recipes.map((own, at) => {
    const { file } = inputs[at]!;
    const names = new Set(own.where?.map((filter) => parseFilter(filter, file.table.columns).column));
    return {
      recipe: own,
      groups: groupPositions(own, labels).map((position) => own.groups?.[position]),
      ages,
      causeList: recipe.causeList ?? 'icd10-chapters',
      filtered: [...names].map((name) => typeOf(file, name, own)),
    };
  });
}
