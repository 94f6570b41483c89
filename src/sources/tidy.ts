import { Fault } from '../errors.ts';
import { listed, quoted } from '../format.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { ALL_AGES } from '../mortality/age.ts';
import { ALL_PLACES, UNKNOWN } from '../mortality/observation.ts';
import { cellReader, textsOf } from '../table/read.ts';
import { mapTexts } from '../table/reshape.ts';
import { type Column, columnNamed, findColumn } from '../table/table.ts';
import { isTotal, isUnknown } from '../vocabulary/labels.ts';
import { CheckedRows } from './canonical/checked-rows.ts';
import type { Extract, Header, ImportState, Labels, Layout } from './layout.ts';
import { type Mapping, saysNothing } from './mapping.ts';
import { figuresOf, type Given } from './tidy/figures.ts';
import { populationDate, refuseOtherMeasures } from './tidy/own-words.ts';
import { periodColumn } from './tidy/period-columns.ts';
import { periodsOf } from './tidy/periods.ts';
import { checkMeasures, hasEveryKey, holds, isOfPeriod, planOf, type TidyPlan } from './tidy/plan.ts';
import { statedCause } from './tidy/prose.ts';
import { unsettled } from './tidy/questions.ts';
import { respelledAges } from './tidy/respell-ages.ts';
import { noteFilters, noteUnused } from './tidy/scope.ts';

/** CDC WONDER marks subtotals in its Notes column, and leaves their keys empty. */
function withoutSubtotals({ table }: LoadedTable, { remarks }: ImportState): Int32Array | undefined {
  const notes = columnNamed(table, 'Notes');
  const noteAt = notes?.type === 'text' && cellReader(notes);
  const rows =
    noteAt && new Int32Array(table.rowCount).map((_, row) => row).filter((row) => noteAt(row) !== 'Total');
  if (!rows || rows.length === table.rowCount) return undefined;
  remarks.set('subtotals', 'The dashboard passes over the rows marked "Total", and adds up its own.');
  return rows;
}

/** Rewrites totals and unknowns in the words that the dashboard knows. */
function inEnglish(labels: Labels | undefined): Labels | undefined {
  const translated = (label: string): string =>
    isTotal(label) || /^(alle todesursachen|toutes causes|todas las causas)$/i.test(label)
      ? 'Total'
      : isUnknown(label) && !/unknown|stated/i.test(label)
        ? UNKNOWN
        : label;
  if (typeof labels === 'string') return translated(labels);
  return labels?.encoding === 'dictionary' ? mapTexts(labels, translated) : labels;
}

function noteReading({ roles, series, unnamed, measure }: TidyPlan, { remarks }: ImportState): void {
  const across = (['year', 'age', 'sex', 'cause'] as const).filter(
    (dimension) => new Set(series.map(({ labels }) => labels[dimension])).size > 1,
  );
  const sentences = [
    across.length > 0 && `The names of the columns give the ${listed(across)}.`,
    unnamed.length > 0 &&
      `The values under ${listed(
        unnamed.map(({ name }) => quoted(name)),
        3,
      )} are taken as ${measure === 'rate' ? 'death rates' : measure}.`,
    !roles.age && !series[0]!.labels.age && 'Every row is taken as all ages.',
    !roles.sex && !series[0]!.labels.sex && 'Every row is taken as both sexes.',
  ];
  for (const sentence of sentences) if (sentence) remarks.set(sentence, sentence);
}

/** Nothing but its column of periods marks the table as one for the dashboard. */
const isByPeriodAlone = (file: Header, mapping: Mapping): boolean =>
  periodColumn(file, mapping) !== undefined && saysNothing(mapping) && !hasEveryKey(file, mapping);

/** A tidy table of any publisher has a row for each place, year, age and sex, or some of these across its columns. */
export const tidy: Layout = {
  name: 'Tidy table',
  matches: (file, mapping) => unsettled(file, mapping) === undefined,

  hasPeriods: (file, mapping) => periodColumn(file, mapping) !== undefined,

  holdsOnly(file, mapping) {
    const plan = planOf(file, mapping);
    if (holds(plan, 'rate')) return undefined;
    if (holds(plan, 'deaths')) return holds(plan, 'population') ? undefined : 'deaths';
    return holds(plan, 'standardized') ? undefined : 'population';
  },

  extract(file, mapping, state) {
    const plan = planOf(file, mapping);
    const { roles, series } = plan;
    const column = (name: string | undefined): Column | undefined =>
      name === undefined ? undefined : findColumn(file.table, name);
    checkMeasures(file, plan, (name) => textsOf(column(name)!));
    refuseOtherMeasures(file);
    noteReading(plan, state);

    const [place, code, year] = [roles.place, roles.code, roles.year].map(column);
    const [age, sex, cause] = [roles.age, roles.sex, roles.cause].map(column);
    const isCauseOpen = !cause && !series[0]!.labels.cause && mapping.columns?.cause !== '';
    const titleCause = isCauseOpen ? statedCause(file.report) : undefined;
    if (titleCause)
      state.remarks.set(
        titleCause,
        `The lines around the table give its cause as ${quoted(titleCause)}. --column cause= takes it as all causes.`,
      );
    const rows = withoutSubtotals(file, state);
    const { period } = plan;
    const keys = { place, code, year, age, sex, cause };
    const mayBeYearly =
      Boolean(year ?? series[0]!.labels.year) && !(period?.unit && isByPeriodAlone(file, mapping));
    const withPeriods = period && periodsOf({ file, period, keys, kept: rows, mayBeYearly }, state);
    if (withPeriods && !holds(plan, 'deaths') && (holds(plan, 'rate') || holds(plan, 'standardized')))
      throw new Fault(
        'data',
        `${file.report.file}: the rates of the periods in ${quoted(period.name)} cannot be added up to years. That takes deaths.`,
      );
    const unused = plan.unused
      .filter(({ name }) => !(withPeriods && isOfPeriod(period, name)))
      .map(({ name }) => column(name)!);
    noteUnused(unused, state, roles.place);
    noteFilters(file.report, state);

    // Ages in the header, or in a column without a name, were not seen by the scan for labels.
    for (const label of [...series.flatMap(({ labels }) => labels.age ?? []), ...(age ? textsOf(age) : [])])
      state.ageLabels.add(label);
    const respelled = respelledAges(state, holds(plan, 'deaths') || holds(plan, 'population'));
    const inRows = { age: inEnglish(age), sex: inEnglish(sex), cause: inEnglish(cause) };
    const given = series.map(({ labels, columns }): Given => {
      const { deaths, rate, standardized, population } = columns;
      return {
        age: inRows.age ?? inEnglish(labels.age) ?? ALL_AGES,
        deaths: column(deaths),
        // The exposure of a period may be its own or the year's, and its rate is not the year's.
        population:
          withPeriods && /exposure|person.?years/i.test(population ?? '') ? undefined : column(population),
        ...(!withPeriods && { rate: column(rate), standardized: column(standardized) }),
      };
    });
    return figuresOf(file, mapping, given, unused, state).flatMap((figures, index): Extract[] => {
      const { labels } = series[index]!;
      const extract = {
        rows,
        name: place ?? (code ? undefined : ALL_PLACES),
        code,
        year: year ?? (labels.year ? new CheckedRows(file).texts(labels.year) : undefined),
        age: given[index]!.age,
        respelledAges: respelled,
        gender: inRows.sex ?? inEnglish(labels.sex) ?? 'Both',
        cause: inRows.cause ?? inEnglish(labels.cause) ?? titleCause,
        unused,
        populationOn: populationDate(file, given[index]!.population),
        ...figures,
      };
      return withPeriods ? withPeriods(extract) : [{ ...extract, year: extract.year! }];
    });
  },
};

/** Totals by week or month open with no flags. Each such file keeps the id that it has as a plain table. */
export const tidyByPeriod: Layout = {
  ...tidy,
  standsAlone: true,
  matches: (file, mapping) => isByPeriodAlone(file, mapping) && tidy.matches(file, mapping),
};
