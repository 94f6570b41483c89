import type { Dataset } from '../../datasets/dataset.ts';
import { counted, formatNumber } from '../../format.ts';
import { FormReader } from '../../page/form-reader.ts';
import type { Content, Page, Panel } from '../../page/page.ts';
import { MAX_WEB_CELLS } from '../excerpt.ts';
import { describeInput, fittingDatasets } from './inputs.ts';
import { type Bindings, runReport } from './run.ts';
import { type Report, shippedReports } from './schema.ts';

const MAX_SHOWN_ROWS = 300;

/** A long table is cut for a page. Its download has all of it. */
export function withFirstRows(figure: Panel): Panel {
  const { rows } = figure;
  if (rows.length <= MAX_SHOWN_ROWS) return figure;
  return {
    ...figure,
    rows: rows.slice(0, MAX_SHOWN_ROWS),
    notes: [
      ...figure.notes,
      `The table shows the first ${formatNumber(MAX_SHOWN_ROWS)} of ${counted(rows.length, 'row')}.`,
    ],
  };
}

function cardOf(
  [name, report]: [string, Report],
  datasets: Dataset[],
): NonNullable<Content['cards']>[number] {
  const details = Object.entries(report.inputs).map(([key, input]) => {
    const state =
      fittingDatasets(input, datasets).length > 0
        ? 'Loaded'
        : input.optional
          ? 'Optional, not loaded'
          : 'Needed, not loaded';
    return `${state}: ${describeInput(key, input)}.`;
  });
  return { label: report.title, href: `/reports?report=${name}`, summary: report.description, details };
}

function readBindings(
  form: FormReader,
  report: Report,
  datasets: Dataset[],
  preferred: string | null,
): Bindings {
  const inputs = Object.entries(report.inputs).map(([name, input]) => {
    const fitting = fittingDatasets(input, datasets).sort(
      (a, b) => Number(b.id === preferred) - Number(a.id === preferred),
    );
    const options = fitting.map(({ id, name }) => ({ value: id, label: name }));
    const id =
      options.length > 0 && form.choice(`input_${name}`, `Data for ${name}`, 'fitting data set', options);
    return [name, fitting.find((dataset) => dataset.id === id)];
  });
  const parameters = Object.entries(report.parameters).map(([name, parameter]) => [
    name,
    form.text(name, parameter.label, String(parameter.default)) || undefined,
  ]);
  return { inputs: Object.fromEntries(inputs), parameters: Object.fromEntries(parameters) };
}

export const reports: Page<Dataset[]> = {
  route: '/reports',
  name: 'Reports',
  section: 'Explore',
  summary: 'Saved analyses, run on the tables that are loaded.',

  read(datasets, given) {
    const shipped = [...shippedReports()];
    const form = new FormReader(given);
    form.section('Report');
    const name = form.choice(
      'report',
      'Report',
      'report',
      shipped.map(([value, { title }]) => ({ value, label: title })),
      'All reports',
    );
    const report = shippedReports().get(name);
    const bindings = report && readBindings(form, report, datasets, given.get('dataset'));
    // A shared address names every choice.
    const defaults = Object.entries(report?.parameters ?? {}).map(([key, one]) => [key, String(one.default)]);
    return {
      controls: report ? form.sections[0]!.rows[0]! : [],
      problems: form.problems,
      params: { ...Object.fromEntries(defaults), ...form.params },
      fields: form.fields,
      async build(signal, whole) {
        if (!report || !bindings)
          return { figures: [], cards: shipped.map((entry) => cardOf(entry, datasets)) };
        if (Object.entries(report.inputs).some(([key, { optional }]) => !optional && !bindings.inputs[key])) {
          const lead = {
            text: 'This report needs a table that is not loaded.',
            link: { label: 'Add it as a data set', href: '/datasets' },
          };
          return { figures: [], lead, cards: [cardOf([name, report], datasets)] };
        }
        const { description, figures, omissions } = await runReport(report, bindings, {
          signal,
          maxCells: MAX_WEB_CELLS,
        });
        return {
          lead: { text: [description, ...omissions].join(' ') },
          figures: whole ? figures : figures.map(withFirstRows),
        };
      },
    };
  },
};
