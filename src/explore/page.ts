import * as z from 'zod';
import type { Dataset } from '../datasets/dataset.ts';
import type { Result } from '../engine/engine.ts';
import type { Query } from '../engine/query.ts';
import { Fault } from '../errors.ts';
import { counted, formatNumber } from '../format.ts';
import { type LinkParams, readForm } from '../page/form.ts';
import type { Content, Link, Page, Panel, Reading } from '../page/page.ts';
import { nextTurn } from '../turns.ts';
import { cautionsFor } from './cautions.ts';
import { excerptOf, MAX_SHOWN_COLUMNS, MAX_WEB_CELLS, withShortTexts } from './excerpt.ts';
import { queryFigure } from './figure.ts';
import { ExploreForm } from './form.ts';
import { exploreAddress, removableFilters, type TableLinks, tableLinks } from './links.ts';
import { type Overview, overviewOf } from './overview/overview.ts';
import { MAX_POINTS } from './plot.ts';
import type { QueryBuilder } from './query-builder.ts';
import { suggestedChart } from './suggest-plot.ts';
import { tabulatedInTurns } from './tabulate-in-turns.ts';

export interface Tables {
  dataset: Dataset;
  datasets: Dataset[];
}

/** views/explore.ejs and its table show links and an overview, which no other page has. */
type LinkedPanel = Panel & { links?: TableLinks };
type ExploreContent = Content & { overview?: Overview };
type ExploreReading = Reading & { filters: Link[] };

const PAGE_ROWS = 50;

const pageField = {
  label: 'Page',
  fallback: '1',
  options: [],
  schema: z
    .string()
    .regex(/^[1-9]\d{0,8}$/, 'Give a whole number from 1 up.')
    .transform(Number),
};

function pagingOf({ total, rows }: Result, page: number, params: LinkParams): Panel['paging'] {
  const [first, last] = [(page - 1) * PAGE_ROWS, Math.max(1, Math.ceil(total / PAGE_ROWS))];
  const link = (to: number): string => `${exploreAddress({ ...params, page: to > 1 ? to : undefined })}#rows`;
  const range =
    rows.length > 0
      ? `Rows ${formatNumber(first + 1)} to ${formatNumber(first + rows.length)} of ${formatNumber(total)}`
      : `This page is past the last of ${counted(total, 'row')}`;
  return {
    text: last === 1 && page === 1 ? counted(total, 'row') : range,
    previous: page > 1 ? link(Math.min(page - 1, last)) : undefined,
    next: page < last ? link(page + 1) : undefined,
  };
}

/** Only the columns on show or chosen for the chart are fetched, unless the others decide which rows there are, or their order. */
function shownSelection(
  { query, resultColumns }: QueryBuilder,
  chosenPlot: ExploreForm['chosenPlot'],
): Query['select'] {
  if (resultColumns.length <= MAX_SHOWN_COLUMNS || query.distinct || query.join || query.unpivot)
    return query.select;
  const chosen = [chosenPlot?.x, chosenPlot?.y, chosenPlot?.series];
  return resultColumns
    .map(({ name }) => name)
    .filter((name, at) => at < MAX_SHOWN_COLUMNS || chosen.includes(name));
}

async function panelOf(
  form: ExploreForm,
  page: number,
  params: LinkParams,
  signal?: AbortSignal,
  whole?: boolean,
): Promise<LinkedPanel> {
  const { builder, datasets, chosenPlot } = form;
  const { query, tables } = builder;
  const limit = query.limit ?? Number.POSITIVE_INFINITY;
  const run = async (offset: number, count?: number, select = query.select): Promise<Result> => {
    const window = count === undefined ? {} : { offset, limit: Math.max(0, Math.min(count, limit - offset)) };
    await nextTurn(signal);
    const result = await datasets[0]!.engine.run({ ...query, ...window, select }, tables, {
      signal,
      maxCells: MAX_WEB_CELLS,
    });
    await nextTurn(signal);
    return { ...result, total: Math.min(result.total, limit) };
  };
  await nextTurn(signal);
  const cautions = await cautionsFor(builder, datasets[0]!.engine, { signal });
  if (whole) {
    const result = await run(0);
    const figure = queryFigure(builder, datasets, cautions, { ...result, rows: [] });
    return { ...figure, ...(await tabulatedInTurns(result, signal)) };
  }

  const columns = builder.resultColumns;
  const select = shownSelection(builder, chosenPlot);
  const offset = (page - 1) * PAGE_ROWS;
  const drawable = Math.min(MAX_POINTS, Math.floor(MAX_WEB_CELLS / columns.length));
  // Grouping is the costly part and its result is mostly short, so one run serves both the chart and the page.
  const head = chosenPlot && query.aggregates ? await run(0, drawable) : undefined;
  const held = head && head.rows.length >= Math.min(head.total, offset + PAGE_ROWS);
  const fetched = held
    ? { ...head, rows: head.rows.slice(offset, offset + PAGE_ROWS) }
    : await run(offset, PAGE_ROWS, select);
  const { result: shown, notes } = excerptOf(fetched, columns.length);
  const paging = pagingOf(shown, page, params);
  const links = shown.rows.length > 0 ? tableLinks(form, shown, params) : undefined;
  const panel = (drawn?: Parameters<typeof queryFigure>[4]): LinkedPanel => {
    const figure = queryFigure(builder, datasets, cautions, shown, drawn);
    return { ...figure, notes: [...figure.notes, ...notes], paging, links };
  };
  if (!chosenPlot || shown.total === 0) return panel();
  if (shown.total > drawable)
    return {
      ...panel(),
      undrawn: `A chart can take ${counted(drawable, 'row')}. Filter or group these first.`,
    };

  const all = head ?? (fetched.total === fetched.rows.length ? fetched : await run(0, drawable, select));
  const result = { ...all, rows: withShortTexts(all.rows) };
  try {
    const suggested = suggestedChart(result, query, chosenPlot);
    await nextTurn(signal);
    return panel({ ...suggested, result });
  } catch (error) {
    if (!(error instanceof Fault) || signal?.aborted) throw error;
    return { ...panel(), undrawn: error.message };
  }
}

export const explore: Page<Tables> = {
  route: '/explore',
  name: 'Explore',
  section: 'Explore',
  summary: 'Filter, group, join and chart any table.',
  template: 'explore',

  read({ dataset, datasets }, given): ExploreReading {
    const form = new ExploreForm(dataset, datasets, given);
    const { values, problems } = readForm({ page: pageField }, given);
    const params = { dataset: dataset.id, ...form.params };
    return {
      controls: [],
      sections: form.sections,
      problems: [...form.problems, ...problems],
      params: { ...params, page: values.page > 1 ? values.page : undefined },
      fields: { ...form.fields, page: pageField },
      filters: removableFilters(form, params),
      async build(signal, whole): Promise<ExploreContent> {
        const panel = await panelOf(form, values.page, params, signal, whole);
        if (whole || Object.keys(form.params).length > 0) return { figures: [panel] };
        // Nobody has asked for a chart yet, so its absence needs no excuse.
        const figures = [{ ...panel, undrawn: undefined }];
        return { figures, overview: values.page === 1 ? await overviewOf(dataset, signal) : undefined };
      },
    };
  },
};
