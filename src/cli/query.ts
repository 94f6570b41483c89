import { figureCsv, figureJson } from '../charts/export.ts';
import { pictureOf } from '../charts/figure.ts';
import type { Dataset } from '../datasets/dataset.ts';
import { requireColumn } from '../engine/columns.ts';
import { columnIn, parseFilter, parseList, parsePair } from '../engine/filter-syntax.ts';
import { Fault } from '../errors.ts';
import { cautionsFor } from '../explore/cautions.ts';
import { queryFigure } from '../explore/figure.ts';
import type { Plot } from '../explore/plot.ts';
import { QueryBuilder } from '../explore/query-builder.ts';
import { suggestedChart } from '../explore/suggest-plot.ts';
import { parseAggregate, parseDerived, parseSort, stackedName } from '../explore/syntax.ts';
import { findColumn } from '../table/table.ts';
import { drawFigure, print, textTable, writeOutput } from './output.ts';
import { say } from './say.ts';
import { type TableSettings, withTables } from './tables.ts';

type Flags = Partial<
  Record<'on' | 'derive' | 'where' | 'groupBy' | 'agg' | 'having' | 'sort', string[]> &
    Record<'join' | 'unpivot' | 'select' | 'chart' | 'x' | 'y' | 'series', string> &
    Record<'left' | 'dropMissing' | 'distinct' | 'log', boolean> &
    Record<'limit' | 'top', number> & { format: keyof typeof PRINTERS; kind: Plot['kind'] }
>;

const PRINTERS = { table: textTable, csv: figureCsv, json: figureJson };

/** Runs `use` for each value of a flag, and names the flag in what goes wrong. */
function each<T>(flag: string, given: T | T[] | undefined, use: (value: T) => void): void {
  try {
    for (const value of [given ?? []].flat() as T[]) use(value);
  } catch (error) {
    throw error instanceof Fault ? new Fault(error.kind, `${flag}: ${error.message}`, error.detail) : error;
  }
}

function build(flags: Flags, [dataset, other]: Dataset[]): QueryBuilder {
  const builder = new QueryBuilder(dataset!.table);
  each('--on', other, ({ table }) => {
    builder.tables.other = table;
    const pairs = flags.on!.map((text) => (text.includes('=') ? text.split('=') : [text, text]));
    const on = pairs.map(([left, right]): [string, string] => [
      columnIn(builder.inputColumns, left!),
      columnIn(table.columns, right!),
    ]);
    builder.add('join', { table: 'other', type: flags.left ? 'left' : 'inner', on });
  });
  each('--unpivot', flags.unpivot, (text) => {
    const [first, last] = parsePair(text, '..', builder.inputColumns) ?? [text, text];
    builder.set({ unpivot: { first, last, names: stackedName(first), values: 'value' } });
  });
  each('--derive', flags.derive, (text) => builder.add('derive', parseDerived(text, builder.inputColumns)));
  const { inputColumns } = builder;
  each('--where', flags.where, (text) => builder.add('where', parseFilter(text, inputColumns)));
  builder.set({ dropMissing: flags.dropMissing, limit: flags.limit });
  const names = (text: string, columns: typeof inputColumns): string[] =>
    (findColumn({ columns }, columnIn(columns, text)) ? [text] : parseList(text)).map((name) =>
      columnIn(columns, name),
    );
  each(
    '--group-by',
    flags.groupBy?.flatMap((text) => names(text, inputColumns)),
    (name) => builder.add('groupBy', name),
  );
  each('--agg', flags.agg, (text) => builder.add('aggregates', parseAggregate(text, inputColumns)));
  const { resultColumns } = builder;
  each('--having', flags.having, (text) => builder.add('having', parseFilter(text, resultColumns)));
  each('--sort', flags.sort, (text) => builder.add('sort', parseSort(text, resultColumns)));
  each('--select', flags.select, (text) => builder.set({ select: names(text, resultColumns) }));
  each('--distinct', flags.distinct, (distinct) => builder.set({ distinct }));
  each('--top', flags.top, (count) => builder.top(count));
  return builder;
}

function chosenPlotOf(flags: Flags, { resultColumns }: QueryBuilder): Partial<Plot> {
  const chosenPlot: Partial<Plot> = { kind: flags.kind, log: flags.log };
  for (const key of ['x', 'y', 'series'] as const) {
    each(`--${key}`, flags[key], (text) => {
      chosenPlot[key] = requireColumn(resultColumns, columnIn(resultColumns, text)).name;
    });
  }
  return chosenPlot;
}

export function query(file: string, flags: Flags, settings: TableSettings): Promise<void> {
  const chartFormat = /\.(png|svg)$/i.exec(flags.chart ?? '')?.[1]?.toLowerCase() as
    | 'png'
    | 'svg'
    | undefined;
  if (flags.chart !== undefined && !chartFormat)
    throw new Fault('usage', '--chart must name a .png or .svg file.');
  if (Boolean(flags.join) !== Boolean(flags.on)) throw new Fault('usage', '--join and --on go together.');
  const names = [file, flags.join ?? []].flat();

  return withTables(names, settings, async (datasets, pool, signal) => {
    if (datasets.length > names.length)
      throw new Fault('usage', 'A query reads one file, not a folder of them.');
    const builder = build(flags, datasets);
    const chosenPlot = chosenPlotOf(flags, builder);
    const result = await datasets[0]!.engine.run(builder.query, builder.tables, { signal });
    const figure = queryFigure(
      builder,
      datasets,
      await cautionsFor(builder, datasets[0]!.engine, { signal }),
      result,
      chartFormat && { ...suggestedChart(result, builder.query, chosenPlot), result },
    );
    if (chartFormat) await writeOutput(flags.chart!, await drawFigure(figure, chartFormat, pool));
    if (chartFormat === 'png')
      figure.notes.push(...(await pool.run('charts', 'glyphNotes', pictureOf(figure)!)));
    for (const note of figure.notes) say(note);
    await print(PRINTERS[flags.format ?? (process.stdout.isTTY ? 'table' : 'json')](figure), signal);
  });
}
