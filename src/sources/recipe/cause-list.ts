// Groups the codes of a table of counts into the entries of a list.
import { range } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { listed, quoted } from '../../format.ts';
import { type CauseListName, causesOfCode, OTHER_CAUSES } from '../../mortality/cause-lists.ts';
import { codesIn } from '../../mortality/icd.ts';
import { isSubtotal } from '../../mortality/nested-causes.ts';
import { cellReader } from '../../table/read.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { labelsIn, spreadTexts, withColumns } from '../canonical/columns.ts';
import { isEveryCause } from '../canonical/labels.ts';
import type { ImportState } from '../import-state.ts';
import type { Input } from '../layout.ts';
import { columnOf, inEnglish, relabelled } from './columns.ts';
import { withRows } from './rows.ts';

/** It marks a code's second row, and is in no label of a real file. */
const APART = '\0apart';

/** Gives each code the meaning of its entry, so that the rows of one entry are added up. One that is also kept apart gets a second row. */
export function withCauseList({ file, recipe }: Input, list: CauseListName, state: ImportState): Input {
  const codes = new CheckedRows(file).texts(columnOf(file, recipe.columns!.cause!));
  const meanings = new Map<string, string>();
  const strays: string[] = [];
  for (const label of labelsIn(codes)) {
    const meant = relabelled(label, 'cause', recipe);
    const [entry, apart] = isEveryCause(inEnglish(meant)) ? [meant] : (causesOfCode(meant, list) ?? []);
    if (!entry && (codesIn(meant) || isSubtotal(meant)))
      throw new Fault(
        'data',
        advice`${file.report.file}: ${quoted(label)} stands for several codes, and ${setting('cause-list')} groups single ones. Leave out the list, or such rows with ${setting('where')}.`,
      );
    if (!entry) strays.push(label);
    meanings.set(label, entry ?? OTHER_CAUSES);
    if (apart) meanings.set(label + APART, apart);
  }
  if (strays.length > 0)
    state.caveats.set(
      'no code',
      `Counted as “${OTHER_CAUSES}”, for being no code of ICD-10: ${listed(strays.map(quoted), 6)}.`,
    );
  state.facts.causeList = list;

  const [all, labelAt] = [range(file.table.rowCount), cellReader(codes)];
  const twice = all.filter((row) => meanings.has(labelAt(row) + APART));
  const rows = Int32Array.from([...all, ...twice]);
  const labels = Array.from(
    rows,
    (row, at) => labelAt(row) && labelAt(row) + (at < all.length ? '' : APART),
  ) as (string | null)[];
  const longer = withRows(file, rows);
  const causes = spreadTexts(codes.name, Uint32Array.from(rows.keys()), labels);
  return {
    file: { ...longer, table: withColumns(longer.table, [causes]) },
    recipe: { ...recipe, labels: { ...recipe.labels, cause: Object.fromEntries(meanings) } },
  };
}
