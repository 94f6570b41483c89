// Reads any table as its recipe says: stack columns, give roles, map labels, add up. It guesses nothing.

import { advice } from '../../advice.ts';
import { parseFilter } from '../../engine/filter-syntax.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import { ALL_PLACES } from '../../mortality/observation.ts';
import { findColumn } from '../../table/table.ts';
import { askOfAbsentRows } from '../canonical/absent.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { mergedSex, paddedCode } from '../canonical/labels.ts';
import type { Extract, Instructions, Labels, Layout } from '../layout.ts';
import { withRowsAddedUp } from './add-up.ts';
import { withoutAsides } from './asides.ts';
import { withCauseList } from './cause-list.ts';
import { requireOnlyValues } from './checks.ts';
import { columnOf, inEnglish, keysOf, relabelled, rewritten, unusedColumns } from './columns.ts';
import { withoutDuplicates } from './duplicates.ts';
import { figuresOf, withDashesAsZero } from './figures.ts';
import { periodsOf } from './periods.ts';
import { type LabelRole, PERIOD_ROLES, roleSetting } from './roles.ts';
import type { FileRecipe } from './schema.ts';
import { holds, periodIn, seriesOf, stacked } from './stack.ts';

const hasPeriods = ({ columns = {}, across = [] }: FileRecipe): boolean =>
  PERIOD_ROLES.some((role) => columns[role]) || across.some(periodIn);

const filtersTime = ({ table }: LoadedTable, { where = [], columns = {} }: FileRecipe): boolean =>
  where.some((filter) =>
    PERIOD_ROLES.some((role) => columns[role] === parseFilter(filter, table.columns).column),
  );

/** Years, ages, sexes and causes are read where they stand, which is quicker, unless their columns must be added up. */
function mustStack(recipe: Instructions): boolean {
  const { across = [], absent } = recipe;
  const meanings = seriesOf(recipe).map(({ labels: own }) =>
    Object.entries(own).map(([role, label]) => {
      const meaning = relabelled(label, role as LabelRole, recipe);
      return role === 'sex' ? mergedSex(meaning) : meaning;
    }),
  );
  const needsColumn = across.some((heading) => heading.group ?? periodIn(heading));
  return (
    needsColumn ||
    (across.length > 0 && (absent === 'zero' || new Set(meanings.map(String)).size < meanings.length))
  );
}

const withEnglishTotals = <L extends Labels | undefined>(labels: L): L =>
  typeof labels === 'object' && labels.encoding !== 'dictionary' ? labels : rewritten(labels, inEnglish);

export const general: Layout = {
  name: 'Tidy table',
  hasPeriods,

  holdsOnly(_, recipe) {
    const series = seriesOf(recipe);
    if (holds(series, 'rate')) return undefined;
    if (holds(series, 'deaths')) return holds(series, 'population') ? undefined : 'deaths';
    return holds(series, 'standardized') ? undefined : 'population';
  },

  reshape(given, instructions, state) {
    state.timeIsFiltered ||= filtersTime(given, instructions);
    let file: LoadedTable = withoutAsides(given, instructions, state);
    requireOnlyValues(file, instructions);
    const deaths = seriesOf(instructions).flatMap(({ columns }) => columns.deaths ?? []);
    if (instructions.absent === 'zero') file = withDashesAsZero(file, deaths);
    else if (deaths.some((name) => findColumn(file.report, name)?.hasDashes)) askOfAbsentRows(state);
    file = withoutDuplicates(file, instructions, state);
    const { causeList } = state.recipe;
    const groupsCodes = causeList && instructions.across?.some(({ cause }) => cause);
    let long =
      mustStack(instructions) || groupsCodes ? stacked(file, instructions) : { file, recipe: instructions };
    if (causeList && long.recipe.columns?.cause) long = withCauseList(long, causeList, state);
    return { file: withRowsAddedUp(long.file, long.recipe, state), recipe: long.recipe };
  },

  extract(file, recipe, state) {
    const { every = {}, populationOn, codeLength } = recipe;
    const [keys, series] = [keysOf(file, recipe), seriesOf(recipe)];
    const { place, year } = keys.roles;
    const code = codeLength
      ? rewritten(keys.roles.code, (own) => paddedCode(own, codeLength))
      : keys.roles.code;
    const withPeriods = hasPeriods(recipe) ? periodsOf(file, keys, recipe, state) : undefined;
    if (withPeriods && !holds(series, 'deaths') && (holds(series, 'rate') || holds(series, 'standardized')))
      throw new Fault(
        'data',
        `${file.report.file}: the rates of the periods in ${quoted(withPeriods.name)} cannot be added up to years. That takes deaths.`,
      );
    const [age, sex, cause] = [keys.roles.age, keys.roles.sex, keys.roles.cause].map(withEnglishTotals);
    const unused = unusedColumns(file.table, recipe);
    return series.flatMap(({ labels, columns, units }): Extract[] => {
      const ofHeading = (role: LabelRole & keyof typeof labels): string | undefined =>
        relabelled(labels[role], role, recipe);
      const ages = age ?? withEnglishTotals(ofHeading('age')) ?? every.age ?? ALL_AGES;
      const ownYear = ofHeading('year') ?? every.year;
      const given = Object.entries(columns).flatMap(([role, name]) =>
        name && (!withPeriods || role === 'deaths' || role === 'population')
          ? [[role, columnOf(file, name)]]
          : [],
      );
      const extract = {
        name: place ?? (code ? undefined : (every.place ?? ALL_PLACES)),
        code,
        year: year ?? (ownYear ? new CheckedRows(file).texts(ownYear) : undefined),
        age: ages,
        gender: sex ?? withEnglishTotals(ofHeading('sex')) ?? every.sex ?? 'Both',
        cause: cause ?? withEnglishTotals(ofHeading('cause')) ?? every.cause,
        groups: keys.groups,
        unused,
        populationOn,
        pooledPopulation: recipe.pooledPopulation,
        ...figuresOf(Object.fromEntries(given), units, ages, state),
      };
      const extracts = withPeriods?.extractsOf(extract) ?? [extract];
      if (extracts.some((one) => !one.year))
        throw new Fault(
          'data',
          advice`${file.report.file}: the recipe gives no year. Name its column with ${roleSetting('year')}.`,
        );
      return extracts as Extract[];
    });
  },
};
