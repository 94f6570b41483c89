import type { Figure } from '../../charts/figure.ts';
import type { Dataset } from '../../datasets/dataset.ts';
import type { RunOptions } from '../../engine/engine.ts';
import type { Filter, Query } from '../../engine/query.ts';
import { Fault } from '../../errors.ts';
import { listed } from '../../format.ts';
import { didYouMean } from '../../suggest.ts';
import { creditFor, timeSpan } from '../figure.ts';
import { chartOf, plotNotes } from '../plot.ts';
import { tabulatedInTurns } from '../tabulate-in-turns.ts';
import { textOrderCautions } from '../text-order.ts';
import { asDeclared, describeInput } from './inputs.ts';
import { pivoted } from './pivot.ts';
import type { Output, Report } from './schema.ts';

export interface Bindings {
  /** An optional input may be absent. */
  inputs: Record<string, Dataset | undefined>;
  parameters: Record<string, string>;
}

export interface ReportRun extends Pick<Report, 'title' | 'description'> {
  /** The charts come first, and then the tables. */
  figures: Figure[];
  omissions: string[];
}

const MAX_STEP_USES = 500;
const PLACEHOLDER = /\{([a-z][\w-]*)\}/g;

/** Writes steps out as nested queries, so that a whole report runs on any engine. */
class Resolver {
  readonly used = new Set<string>();
  private uses = 0;

  constructor(
    private readonly report: Report,
    private readonly bindings: Bindings,
  ) {}

  filled(text: string): string {
    const { parameters } = this.report;
    return text.replace(PLACEHOLDER, (whole, name) => {
      if (!Object.hasOwn(parameters, name))
        throw new Fault(
          'usage',
          `There is no parameter ${whole}.${didYouMean(name, Object.keys(parameters))}`,
        );
      return this.bindings.parameters[name] ?? String(parameters[name]!.default);
    });
  }

  /** `steps` are those that may be named here: a step sees only the ones before it. */
  resolve(source: string | Query, steps: string[] = Object.keys(this.report.steps)): string | Query {
    const { inputs } = this.report;
    if (typeof source !== 'string') {
      const fill = (filters?: Filter[]): Filter[] | undefined =>
        filters?.map(({ value, ...filter }) => ({
          ...filter,
          value:
            value === undefined
              ? value
              : [value].flat().map((one) => (typeof one === 'string' ? this.filled(one) : one)),
        }));
      const join = source.join?.map((one) => ({ ...one, table: this.resolve(one.table, steps) }));
      return {
        ...source,
        from: this.resolve(source.from, steps),
        join,
        where: fill(source.where),
        having: fill(source.having),
      };
    }
    if (++this.uses > MAX_STEP_USES)
      throw new Fault('limit', `It is made of more than ${MAX_STEP_USES} steps.`);
    if (steps.includes(source))
      return this.resolve(this.report.steps[source]!, steps.slice(0, steps.indexOf(source)));
    if (!Object.hasOwn(inputs, source))
      throw new Fault(
        'usage',
        `There is no input or earlier step "${source}".${didYouMean(source, [...Object.keys(inputs), ...steps])}`,
      );
    this.used.add(source);
    const dataset = this.bindings.inputs[source];
    return dataset ? asDeclared(source, inputs[source]!, dataset) : source;
  }
}

/** Gives an output's figure, or the names of the absent inputs that it needs. */
async function outputFigure(
  report: Report,
  bindings: Bindings,
  output: Output,
  options: RunOptions,
): Promise<Figure | string[]> {
  const resolver = new Resolver(report, bindings);
  const source = resolver.resolve(output.data);
  const absent = [...resolver.used].filter((name) => !bindings.inputs[name]);
  if (absent.length > 0) return absent;
  const datasets = [...resolver.used].map((name) => bindings.inputs[name]!);
  const { engine } = datasets[0]!;
  if (datasets.some((dataset) => dataset.engine !== engine))
    throw new Fault('usage', 'Its inputs must all be in ClickHouse, or none.');
  const tables = Object.fromEntries([...resolver.used].map((name, index) => [name, datasets[index]!.table]));
  const query = typeof source === 'string' ? { from: source } : source;
  const long = await engine.run(query, tables, options);
  const result = output.pivot ? pivoted(long, output.pivot) : long;
  const chart = output.plot && chartOf(result, output.plot);
  const credit = creditFor(datasets);
  return {
    ...credit,
    ...(await tabulatedInTurns(result, options.signal)),
    id: output.name,
    title: resolver.filled(output.title),
    subtitle: [resolver.filled(output.subtitle ?? ''), chart && timeSpan(chart)].filter(Boolean).join(', '),
    source: report.source ?? credit.source,
    notes: [
      ...(output.notes ?? []).map((note) => resolver.filled(note)),
      ...credit.notes,
      ...(await textOrderCautions(query, tables, engine, options)).map(({ text }) => text),
      ...(chart ? plotNotes(result, output.plot!, chart) : []),
    ],
    chart,
  };
}

export async function runReport(
  report: Report,
  bindings: Bindings,
  options: RunOptions = {},
): Promise<ReportRun> {
  const figures: Figure[] = [];
  const wanting = new Map<string, string[]>();
  for (const output of [...report.charts, ...report.tables]) {
    const made = await outputFigure(report, bindings, output, options).catch((error) => {
      throw error instanceof Fault && error.kind !== 'unavailable'
        ? new Fault(error.kind, `In "${output.name}": ${error.message}`, error.detail)
        : error;
    });
    if (!Array.isArray(made)) figures.push(made);
    else for (const input of made) wanting.set(input, [...(wanting.get(input) ?? []), output.name]);
  }
  const omissions = [...wanting].map(
    ([input, names]) =>
      `Left out ${listed(names)}, for want of ${describeInput(input, report.inputs[input]!)}.`,
  );
  const empty = figures.filter(({ rows }) => rows.length === 0).map(({ id }) => id);
  if (empty.length > 0)
    omissions.push(`No rows are left for ${listed(empty)}. Check the parameters and filters.`);
  // Braces that name no parameter are text here.
  const filled = (text: string): string =>
    text.replace(PLACEHOLDER, (whole, name) =>
      Object.hasOwn(report.parameters, name) ? new Resolver(report, bindings).filled(whole) : whole,
    );
  return { title: filled(report.title), description: filled(report.description), figures, omissions };
}
