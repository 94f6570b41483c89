import {
  cellFigures,
  cellLabels,
  coverageInWords,
  kindInWords,
  type Understood,
  unitsInWords,
} from '../../datasets/understood.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import type { Sample } from '../../sources/sample.ts';

const CELL_COLUMNS = [
  { key: 'line', label: 'Line', format: 'plain' },
  { key: 'country_name', label: 'Place' },
  { key: 'year', label: 'Year', format: 'plain' },
  { key: 'age_group', label: 'Age' },
  { key: 'gender', label: 'Sex' },
  { key: 'cause', label: 'Cause' },
  { key: 'deaths', label: 'Deaths', format: 'precise' },
  { key: 'population', label: 'Population', format: 'precise' },
  { key: 'rate', label: 'Per 100,000', format: 'precise' },
  { key: 'standardized', label: 'Standardized, per 100,000', format: 'precise' },
];

/** Each row of the file is shown as a column, since a header may be longer than any value. */
function sampleView(sample: Sample): object {
  const { file, columns, rows, populationOn } = sample;
  const cells = rows.flatMap(({ line, cells }) => cells.map((cell): typeof cell => ({ line, ...cell })));
  const longest = rows.reduce((most, row) => (row.cellCount > most.cellCount ? row : most));
  return {
    file,
    units: unitsInWords(sample),
    given: {
      title: `Rows of ${file}`,
      columns: [
        { key: 'name', label: 'Column' },
        ...rows.map(({ line }, index) => ({ key: index, label: `Line ${line}`, format: 'plain' })),
      ],
      rows: columns.map((name, index) => ({ name, ...rows.map(({ values }) => values[index]) })),
    },
    made: {
      title: `Cells made from ${file}`,
      columns: CELL_COLUMNS.filter(({ key }) =>
        cells.some((cell) => (cell[key] ?? ALL_CAUSES) !== ALL_CAUSES),
      ).map((column) =>
        column.key === 'population' && populationOn
          ? { ...column, label: `Population on ${populationOn}` }
          : column,
      ),
      rows: cells,
    },
    longest: longest.cellCount > longest.cells.length ? longest : undefined,
  };
}

/** What views/partials/understood.ejs shows. */
export function understoodView(understood: Understood): object {
  const { catalog, total, samples } = understood;
  return {
    kind: kindInWords(understood),
    coverage: catalog && coverageInWords(catalog),
    total: total && { labels: cellLabels(total), figures: cellFigures(total), derived: total.derived },
    samples: samples.map(sampleView),
  };
}

export function understoodJson(understood?: Understood): object {
  return {
    kind: understood?.kind ?? null,
    projectedFrom: understood?.projectedFrom ?? null,
    total: understood?.total ?? null,
    samples: understood?.samples ?? [],
  };
}
