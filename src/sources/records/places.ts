import { sort } from 'd3-array';
import type { LoadReport } from '../../ingest/report.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { textColumn } from '../../table/build.ts';
import { textsOf } from '../../table/read.ts';
import { concatTables, mapTexts, sharedTable } from '../../table/reshape.ts';
import type { Table, TextColumn } from '../../table/table.ts';
import { folded } from '../../vocabulary/labels.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { paddedCode } from '../canonical/labels.ts';
import { hasUsStates, placeColumns } from '../canonical/places.ts';
import { type ImportState, newImportState } from '../import-state.ts';
import type { Extract } from '../layout.ts';
import { groupLabelsOf } from '../recipe/groups.ts';
import type { Recipe } from '../recipe/schema.ts';
import { deathsBy, labelsWithDeaths } from './totals.ts';

export interface Settled {
  keys: Table;
  state: ImportState;
}

/** Gives each place the code that it would have in a table of counts, so that a population finds it. */
export function withPlacesSettled({
  parts,
  recipe,
  report,
  spellings,
}: {
  parts: Table[];
  recipe: Recipe;
  report: LoadReport;
  /** The names of the population's places. */
  spellings: string[];
}): Settled {
  const all = concatTables(parts, 'shared');
  const ofRecords = recipe.files.filter(({ records }) => records);
  const { columns = {}, codeLength = 0 } = ofRecords[0]!;
  const state = newImportState(recipe, groupLabelsOf(ofRecords));
  const labels = labelsWithDeaths(all, 'country_code').filter((label) => label !== UNKNOWN);
  // Names that differ only in case, accents or spaces are spelt as the population has them, or else as most records do.
  const deaths = deathsBy(all, 'country_code');
  const byUse = sort([...textsOf(all.columns[0]!).entries()], ([at]) => deaths[at + 1]).map(
    ([, label]) => label.split('\n')[1] ?? '',
  );
  const keyOf = (own: string): string => folded(own).replace(/\s+/g, ' ');
  const [spelt, theirs] = [
    new Map([...byUse, ...spellings].map((own) => [keyOf(own), own])),
    new Set(spellings),
  ];
  const pairs = labels.map((label): [string, string] => {
    const [code, own] = label.split('\n') as [string, string];
    return [code, theirs.has(own) ? own : spelt.get(keyOf(own))!];
  });
  const padded = (code: string): string => paddedCode(code, codeLength);
  // A record may have only one of the two, and another record then tells the other.
  const complete = pairs.filter((pair) => pair.every(Boolean));
  const [names, codes] = [new Map(complete), new Map(complete.map(([code, name]) => [name, code]))];
  const name = textColumn(
    columns.place ?? columns.code ?? 'title',
    pairs.map(([code, own]) => own || names.get(code) || padded(code)),
  );
  const code = columns.code
    ? textColumn(
        columns.code,
        pairs.map(([own, place]) => padded(own || codes.get(place) || '') || null),
      )
    : undefined;
  state.amongStates = hasUsStates(name);
  const file = { table: { rowCount: labels.length, columns: [name] }, report, lines: Float64Array.of(0, 0) };
  const settled = placeColumns(
    new CheckedRows(file),
    { name, code: columns.place ? code : undefined } as Extract,
    state,
  ).country_code;
  const texts = textsOf(settled);
  const codeOf = new Map(labels.map((label, at) => [label, texts[settled.data[at]! - 1]!]));
  const [places, ...others] = all.columns;
  const coded = mapTexts(places as TextColumn, (label) => codeOf.get(label) ?? UNKNOWN, 'shared');
  return { keys: sharedTable({ ...all, columns: [coded, ...others] }), state };
}
