import { ROUTES } from '../../dashboard/routes.ts';
import {
  cellFigures,
  cellLabels,
  coverageInWords,
  kindInWords,
  sumInWords,
  totalFigures,
  type Understood,
  unitsInWords,
} from '../../datasets/understood.ts';
import { GROUP_KEYS } from '../../mortality/dimensions.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { queryString } from '../../page/form.ts';
import type { Sample } from '../../sources/sample.ts';

const CELL_COLUMNS = [
  { key: 'line', label: 'Line', format: 'plain' },
  { key: 'country_name', label: 'Place' },
  { key: 'year', label: 'Year', format: 'plain' },
  { key: 'age_group', label: 'Age' },
  { key: 'gender', label: 'Sex' },
  { key: 'cause', label: 'Cause' },
  ...GROUP_KEYS.map((key) => ({ key, label: 'Group' })),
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

/** The address of One Country's first chart, for the place of the total. */
function chartOf(dataset: string, { total, samples }: Understood): string {
  const cell = total ?? samples[0]?.rows[0]?.cells[0] ?? {};
  const keys = total ? ['country_code', 'age_group', 'gender', ...GROUP_KEYS] : ['country_code'];
  const choice = Object.fromEntries(keys.map((key) => [key, cell[key] as string]));
  return `${ROUTES.oneCountry.route}.png${queryString({ dataset, ...choice, layout: 'narrow' })}`;
}

/** What views/partials/result.ejs and samples.ejs show. */
export function understoodView(id: string, understood: Understood): object {
  const { catalog, total, sumOfPlaces, samples } = understood;
  // A table with no whole year has its first week or month checked.
  const checked = total ?? samples[0]?.rows[0]?.cells[0];
  return {
    kind: kindInWords(understood),
    coverage: catalog && coverageInWords(catalog),
    total: checked && {
      labels: cellLabels(checked, catalog),
      figures: total ? totalFigures(total, catalog) : cellFigures(checked),
      derived: checked.derived,
    },
    sumOfPlaces: sumOfPlaces && sumInWords(sumOfPlaces),
    chart: chartOf(id, understood),
    samples: samples.map(sampleView),
  };
}

export function understoodJson(understood?: Understood): object {
  return {
    kind: understood?.kind ?? null,
    projectedFrom: understood?.projectedFrom ?? null,
    total: understood?.total ?? null,
    samples: understood?.samples ?? [],
    sumOfPlaces: understood?.sumOfPlaces ?? null,
  };
}
