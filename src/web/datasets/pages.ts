import { sum } from 'd3-array';
import type { Request, Response } from 'express';
import type { Dataset } from '../../datasets/dataset.ts';
import { remarksOn, understoodOf } from '../../datasets/understood.ts';
import { excerptOf, MAX_SHOWN_COLUMNS } from '../../explore/excerpt.ts';
import { tabulated } from '../../explore/figure.ts';
import { tabulatedInTurns } from '../../explore/tabulate-in-turns.ts';
import { lacksAllCauses } from '../../mortality/cause-levels.ts';
import { queryString } from '../../page/form.ts';
import { causesQuestion } from '../../sources/all-causes.ts';
import type { Cell } from '../../table/table.ts';
import { nextTurn } from '../../turns.ts';
import type { Failure } from '../failures.ts';
import { navigationFor } from '../navigation.ts';
import { whileConnected } from '../page-routes.ts';
import { ALL_PAGES, DATASETS_PAGE } from '../pages.ts';
import { send, wantsJson } from '../reply.ts';
import type { Site } from '../site.ts';
import { dashboardIsSynthetic, offerFor } from '../synthetic.ts';
import { renderPage } from '../templates.ts';
import { includedIn, joinQuestion, waitsForAnswer } from './incomplete-uploads.ts';
import { inFormWords, withQuestions } from './questions.ts';
import { SettingsForm } from './settings-form.ts';
import { understoodJson, understoodView } from './understood-view.ts';

/** A change that was refused, with the form as it was sent. */
export interface Refusal {
  failure: Failure;
  fields?: URLSearchParams;
}

const PREVIEW_ROWS = 15;

/** The size of a cell is guessed from its length, since encoding long texts would hold the request thread. */
const bytesOf = (cell: Cell): number => 32 + 2 * String(cell).length;

function summaryOf({ id, name, origin, table, layout, problem, source }: Dataset): object {
  return {
    id,
    name,
    origin,
    source,
    rows: table.rowCount,
    columns: table.columns.map((column) => column.name),
    layout: layout ?? null,
    problem: problem ?? null,
  };
}

/** Where a change leads: to its data set, or to the first of several that waits for an answer. */
export async function pageAfter(site: Site, ids: string[]): Promise<string> {
  const { datasets } = await site.library.snapshot();
  const id =
    ids.length === 1
      ? ids[0]
      : datasets.find((one) => ids.includes(one.id) && waitsForAnswer(one, site.uploads))?.id;
  return id ? `/datasets/${id}` : '/datasets';
}

function sendJson(request: Request, response: Response, value: object): Promise<void> {
  return send(request, response, { format: 'json', private: true, body: JSON.stringify(value) });
}

function sendPage(
  site: Site,
  request: Request,
  response: Response,
  template: string,
  data: { title: string; carried?: string } & Record<string, unknown>,
  refusal?: Refusal,
): Promise<void> {
  const navigation = navigationFor(ALL_PAGES, DATASETS_PAGE, { dataset: data.carried });
  const shared = {
    sources: site.fetcher?.states,
    offer: offerFor(site, request),
    isPrivate: Boolean(site.reader),
    page: DATASETS_PAGE,
    navigation,
    refusal,
    isAdmin: site.admin.accepts(request),
    changeable: Boolean(site.uploads),
    maxUploadBytes: site.maxUploadBytes,
    syntheticDashboard: dashboardIsSynthetic(site, data.carried),
  };
  return send(request, response, {
    status: refusal?.failure.status,
    format: 'html',
    private: true,
    body: renderPage(template, { ...shared, ...data }),
  });
}

export async function sendList(
  site: Site,
  request: Request,
  response: Response,
  refusal?: Refusal,
): Promise<void> {
  const { datasets, unready } = await site.library.snapshot();
  const loading = site.uploads?.progress ?? null;
  if (wantsJson(request))
    return sendJson(request, response, { datasets: datasets.map(summaryOf), unready, loading });
  const fields = refusal?.fields ?? new URLSearchParams();
  const carried = datasets.find(({ id }) => id === request.query.dataset)?.id;
  return sendPage(
    site,
    request,
    response,
    'datasets',
    {
      title: DATASETS_PAGE.name,
      carried,
      datasets,
      waiting: datasets.filter((one) => waitsForAnswer(one, site.uploads)).map(({ id }) => id),
      unready,
      loading,
      name: fields.get('name'),
      form: new SettingsForm(fields),
    },
    refusal,
  );
}

export async function sendDataset(
  site: Site,
  request: Request,
  response: Response,
  id: string,
  refusal?: Refusal,
): Promise<void> {
  const { cache, gate, library, uploads } = site;
  const snapshot = await library.snapshot();
  const dataset = snapshot.find(id);
  const { table, engine, reports, remarks } = dataset;
  const asJson = wantsJson(request);
  const select = asJson ? undefined : table.columns.slice(0, MAX_SHOWN_COLUMNS).map(({ name }) => name);
  const firstRows = (signal: AbortSignal) =>
    engine.run({ from: 'table', select, limit: PREVIEW_ROWS }, { table }, { signal });
  const result = await cache.remember(
    `${snapshot.generation} preview ${id} ${asJson}`,
    (signal) => gate.admit('explore', firstRows, signal),
    ({ rows }) => sum(rows.flat(), bytesOf),
    whileConnected(response),
  );
  const understood = dataset.layout
    ? await cache.remember(
        `${snapshot.generation} understood ${id}`,
        (signal) => gate.admit('dashboard', (admitted) => understoodOf(dataset, admitted), signal),
        (made) => 2 * JSON.stringify(made).length,
        whileConnected(response),
      )
    : undefined;
  if (asJson) {
    const { rows } = await tabulatedInTurns(result);
    await nextTurn();
    return sendJson(request, response, {
      ...summaryOf(dataset),
      reports,
      remarks,
      preview: rows,
      ...understoodJson(understood),
    });
  }

  await nextTurn();
  const { result: shown, notes } = excerptOf(result, table.columns.length);
  const preview = { title: `First rows of ${dataset.name}`, ...tabulated(shown), notes };
  const manifest = uploads?.manifestOf(id);
  const others = snapshot.datasets.filter((other) => other.id !== id && uploads?.manifestOf(other.id));
  const known = {
    columns: [...new Set(reports.flatMap(({ columns }) => columns.map(({ name }) => name)))],
    files: reports.map(({ file }) => file),
    uploads: others.map((other) => ({ value: other.id, label: other.name })),
  };
  // Advice names the form's fields where there is a form, and flags where the files came by the command line.
  const form =
    manifest &&
    (refusal?.fields ? new SettingsForm(refusal.fields, known) : SettingsForm.of(manifest, known));
  const withFieldNames = (message: string): string => (form ? inFormWords(message, form).text : message);
  const toJoin = uploads && joinQuestion(dataset, others, uploads);
  const causes = understood?.catalog?.causes ?? [];
  const ofCauses =
    form && lacksAllCauses({ causes }) && !manifest.mapping.causes
      ? causesQuestion(causes.length)
      : undefined;
  const asked = form && withQuestions(form, dataset.problem ?? ofCauses, toJoin);
  return sendPage(
    site,
    request,
    response,
    'dataset',
    {
      title: dataset.name,
      stylesheet: 'data.css',
      carried: id,
      dataset,
      remarks: remarks.filter((remark) => remark !== ofCauses),
      manifest,
      waits: waitsForAnswer(dataset, uploads) || Boolean(toJoin && !understood),
      includedIn: uploads && !understood && includedIn(dataset, uploads),
      understood: understood && understoodView(understood),
      reports: reports.map((report) => ({ ...report, remarks: remarksOn(report, dataset.samples) })),
      preview,
      form: form && { ...asked, problems: form.problems },
      withFieldNames,
      query: queryString({ dataset: id }),
    },
    refusal,
  );
}
