import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { altText } from '../charts/describe.ts';
import { figureCsv } from '../charts/export.ts';
import { pictureOf } from '../charts/figure.ts';
import { irisDataset } from '../datasets/built-in.ts';
import type { Dataset } from '../datasets/dataset.ts';
import { oneEngine } from '../datasets/dataset.ts';
import { errorCode, Fault } from '../errors.ts';
import { describeInput, fittingDatasets, hasUsualName, missingColumns } from '../explore/reports/inputs.ts';
import { withFirstRows } from '../explore/reports/page.ts';
import { type Bindings, runReport } from '../explore/reports/run.ts';
import { parseReport, type Report, shippedReports } from '../explore/reports/schema.ts';
import { counted, listed } from '../format.ts';
import { packagePath } from '../paths.ts';
import { didYouMean } from '../suggest.ts';
import { render } from '../web/templates.ts';
import { drawFigure, writeOutput } from './output.ts';
import { pairsOf } from './reading-flags.ts';
import { say } from './say.ts';
import { commandEngine, type TableSettings, withTables } from './tables.ts';

function reportNamed(name: string): Report {
  const names = [...shippedReports().keys()];
  if (names.includes(name)) return shippedReports().get(name)!;
  try {
    return parseReport(readFileSync(name, 'utf8'), name);
  } catch (error) {
    if (!errorCode(error)) throw error;
    throw new Fault(
      'usage',
      `There is no report "${name}".${didYouMean(name, names)} Give a .json file, or one of ${listed(names)}.`,
    );
  }
}

function bindInputs({ inputs }: Report, datasets: Dataset[], fallback: Dataset[]): Bindings['inputs'] {
  const bound = Object.entries(inputs).map(([name, input]) => {
    const [first, rival] = fittingDatasets(input, datasets);
    if (rival && hasUsualName(input, first!) === hasUsualName(input, rival))
      throw new Fault(
        'usage',
        `Both ${first!.name} and ${rival.name} fit the input "${name}". Give only one of them.`,
      );
    const dataset = first ?? fittingDatasets(input, fallback)[0];
    if (dataset || input.optional) return [name, dataset];
    const [nearest] = datasets.toSorted(
      (a, b) => missingColumns(input, a).length - missingColumns(input, b).length,
    );
    const lack = nearest
      ? ` The nearest is ${nearest.name}, which lacks ${listed(missingColumns(input, nearest))}.`
      : '';
    throw new Fault(nearest ? 'data' : 'usage', `The report needs ${describeInput(name, input)}.${lack}`);
  });
  return Object.fromEntries(bound);
}

export function report(
  name: string,
  inputs: string[],
  { out, param }: { out: string; param?: string[] },
  settings: TableSettings,
): Promise<void> {
  const chosen = reportNamed(name);
  const parameters = pairsOf('--param', param, Object.keys(chosen.parameters));
  return withTables(inputs, settings, async (datasets, pool, signal) => {
    const bindings = {
      parameters,
      inputs: bindInputs(
        chosen,
        datasets,
        inputs.length === 0 ? [irisDataset(oneEngine(commandEngine(pool, settings), pool))] : [],
      ),
    };
    const { title, description, figures, omissions } = await runReport(chosen, bindings, { signal });
    const parts = await Promise.all(
      figures.map(async (figure) => {
        const png = figure.chart && Buffer.from(await drawFigure(figure, 'png', pool));
        await writeOutput(join(out, `${figure.id}.${png ? 'png' : 'csv'}`), png ?? figureCsv(figure));
        return {
          figure: png ? figure : withFirstRows(figure),
          image: png && {
            base64: png.toString('base64'),
            width: png.readUInt32BE(16) / 2,
            alt: altText(pictureOf(figure)!),
          },
        };
      }),
    );
    // What an earlier run wrote under these names would pass for part of this one.
    const files = [
      ...chosen.tables.map(({ name }) => [name, 'csv']),
      ...chosen.charts.map(({ name }) => [name, 'png']),
    ];
    for (const [id, ending] of files)
      if (!figures.some((figure) => figure.id === id))
        await rm(join(out, `${id}.${ending}`), { force: true });
    const font = (weight: number): string =>
      readFileSync(packagePath(`dist/fonts/latin-${weight}.woff2`)).toString('base64');
    await writeOutput(
      join(out, 'index.html'),
      render('report-file', { title, description, omissions, parts, font }),
    );
    for (const omission of omissions) say(omission);
    const charts = figures.filter(({ chart }) => chart).length;
    console.error(
      `Wrote ${counted(figures.length - charts, 'table')}, ${counted(charts, 'chart')} and index.html to ${out}.`,
    );
  });
}
