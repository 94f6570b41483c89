// Guesses a file's recipe, around what the user has said. The steps in `recipe/` guess nothing.
import { range } from 'd3-array';
import { advice, type Message, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { columnNamed } from '../../table/table.ts';
import { eurostat } from '../eurostat.ts';
import { gbd } from '../gbd.ts';
import { hierarchyColumns } from '../gbd-hierarchy.ts';
import { hmd } from '../hmd.ts';
import type { Header, PublisherLayout } from '../layout.ts';
import { PUBLISHERS } from '../layouts.ts';
import { type Mapping, saysNothing } from '../recipe/mapping.ts';
import { keepRows, requireRows, withRows } from '../recipe/rows.ts';
import { describesColumns, type Said, saidOf } from '../recipe/said.ts';
import { withoutEmpty } from '../recipe/schema.ts';
import { who } from '../who.ts';
import { type Draft, draftOrFault, isSettled } from './draft.ts';
import type { Evidence } from './evidence.ts';
import { generalDraft } from './general.ts';
import { checkMeasures, hasEveryKey, planOf } from './plan.ts';
import { onceAskedOfTotals, unsettled } from './questions.ts';

/** A file that is streamed has only its first rows here, and the labels of all. */
export type Sampled = LoadedTable & Pick<Evidence, 'labels'>;

const notRead = (path: string, reason: Message): Draft => ({
  recipe: { path },
  remarks: [],
  open: [reason],
  faults: [],
  mustFit: false,
});

const FIRST_ROWS = 20_000;

/** A file whose header has the main file's own words is meant for the dashboard, so a missing column is an error. */
function isMainHeader({ table }: Header): boolean {
  return Boolean(
    columnNamed(table, 'Number of Deaths', 'Number of Death', 'Death Rate Per 100,000', 'Rate Per 100,000') &&
      ['Country Code', 'Country Name', 'Age Group'].filter((name) => columnNamed(table, name)).length >= 2,
  );
}

function publisherDraft(file: Header, layout: PublisherLayout, said: Said): Draft {
  const { countsIn, ratePer, where } = said.mapping;
  const path = file.report.file;
  const problem = layout.problem?.(file, said);
  const lacksMeasure = !problem && layout.lacksMeasure?.(file, said);
  const byNewerRules = layout.needsNewerRules?.(file);
  const question = advice`It does not say what its values are. Say so with ${setting('measure', 'deaths')} or ${setting('measure', 'population')}.`;
  return {
    recipe: withoutEmpty({
      path,
      layout: layout.name,
      measure: layout.lacksMeasure?.(file, {}) ? said.measure : undefined,
      where,
      labels: said.labels,
      units: withoutEmpty({
        ...said.details?.units,
        ...withoutEmpty({ deaths: countsIn, population: countsIn, rate: ratePer }),
      }),
      limitedTo: said.details?.limitedTo,
      notes: said.details?.notes,
    }),
    remarks: [],
    open: problem ? [problem] : lacksMeasure ? [question] : [],
    faults: [],
    awaits: lacksMeasure ? 'measure' : undefined,
    standsAlone: layout.standsAlone,
    byNewerRules,
    mustFit:
      !problem &&
      !lacksMeasure &&
      !byNewerRules &&
      (!saysNothing(said.mapping) || [gbd, who, hmd].includes(layout)),
  };
}

/** The rules of 69166bf come first, so that a name or spelling added since cannot change how one of its files is read. */
function tableDraft(given: Sampled, said: Said, otherAges: string[]): Draft {
  const kept = keepRows(given, said.mapping.where);
  requireRows(kept, said.mapping.where);
  const isDescribed = isMainHeader(given) || describesColumns(said);
  const file = { ...kept, labels: kept === given ? given.labels : undefined, said, usesNewerRules: false };
  const usualPlan = planOf(file);
  checkMeasures(file, usualPlan, false);
  const wasRead = !unsettled(file, usualPlan) && !onceAskedOfTotals(file, usualPlan);
  const mustFit = isDescribed || (wasRead && (!saysNothing(said.mapping) || hasEveryKey(usualPlan, file)));
  const usual = wasRead && generalDraft(file, usualPlan, undefined, otherAges);
  if (usual && isSettled(usual)) return { ...usual, mustFit };

  const newer = { ...file, usesNewerRules: true };
  const plan = planOf(newer);
  const open = unsettled(newer, plan);
  // A table that shows no sign of deaths is most likely about something else, and its first rows are enough for a draft.
  const showsNoDeaths = open && !open.awaits && newer.table.rowCount > FIRST_ROWS;
  const rows = showsNoDeaths ? withRows(newer, Int32Array.from(range(FIRST_ROWS))) : newer;
  const draft = generalDraft({ ...newer, ...rows }, plan, open, otherAges);
  return {
    ...draft,
    ...(open?.isFinal && { faults: [], openLabels: [], dividing: [], suggested: [] }),
    mustFit,
  };
}

/** Whether a file's header alone settles its recipe. */
export function isPublishers(file: Header, mapping: Mapping): boolean {
  try {
    const said = saidOf(file, mapping);
    return (
      !describesColumns(said) &&
      PUBLISHERS.some((layout) => layout.matches(file, said) && !layout.isReadByColumns?.(file))
    );
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** `mapping` must be that of this file. `otherAges` are the labels of the other files of its data set. */
export function guess(file: Sampled, mapping: Mapping, otherAges: string[] = []): Draft {
  const path = file.report.file;
  return draftOrFault(path, () => {
    const said = saidOf(file, mapping);
    // Eurostat's own name for its values is checked even where the user describes its columns.
    const matches = (describesColumns(said) ? [eurostat] : PUBLISHERS).find((layout) =>
      layout.matches(file, said),
    );
    if (matches?.isReadByColumns?.(file))
      return { ...tableDraft(file, said, otherAges), byNewerRules: true, mustFit: false };
    if (matches && !describesColumns(said)) return publisherDraft(file, matches, said);
    const draft = tableDraft(file, said, otherAges);
    return hierarchyColumns(file.table) && !isSettled(draft)
      ? notRead(path, "It is GBD's hierarchy of causes, and orders those of any GBD data set.")
      : draft;
  });
}
