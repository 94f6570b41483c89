// A data set's own page, and its recipe.

import { sum } from 'd3-array';
import type { Request, Response } from 'express';
import { type Message, withFlags } from '../../advice.ts';
import { matchInWords, matchReport } from '../../datasets/boundaries.ts';
import { type Dataset, isClosed, isRestricted } from '../../datasets/dataset.ts';
import { withRows } from '../../datasets/member-tables.ts';
import { exposureWarning, remarksOn, understoodOf } from '../../datasets/understood.ts';
import type { Result } from '../../engine/engine.ts';
import { excerptOf, MAX_SHOWN_COLUMNS } from '../../explore/excerpt.ts';
import { tabulated } from '../../explore/figure.ts';
import { tabulatedInTurns } from '../../explore/tabulate-in-turns.ts';
import type { LoadReport } from '../../ingest/report.ts';
import { queryString } from '../../page/form.ts';
import { recipeText } from '../../sources/recipe/schema.ts';
import type { Cell } from '../../table/table.ts';
import { nextTurn } from '../../turns.ts';
import { whileConnected } from '../page-routes.ts';
import { send, wantsJson } from '../reply.ts';
import { type Site, snapshotFor } from '../site.ts';
import { includedIn, joinQuestion, waitsForAnswer } from './incomplete-uploads.ts';
import { type MeaningForm, meaningForm } from './meaning-form.ts';
import { type Refusal, sendJson, sendPage, summaryOf } from './pages.ts';
import { inFormWords } from './questions.ts';
import { sheetsOf } from './sheets.ts';
import { understoodJson, understoodView } from './understood-view.ts';

const PREVIEW_ROWS = 15;

/** The size of a cell is guessed from its length, since encoding long texts would hold the request thread. */
const bytesOf = (cell: Cell): number => 32 + 2 * String(cell).length;

/** Programs have each piece of advice as text, among the remarks. */
const reportJson = (report: LoadReport): object => ({
  ...report,
  columns: report.columns.map((column) => ({
    ...column,
    firstNonNumber: column.firstNonNumber && { ...column.firstNonNumber, wording: undefined },
  })),
  advice: undefined,
});

/** Only an upload has a form. It shows the files as the last change read them, also where that was refused. */
function formFor(
  { uploads }: Site,
  request: Request,
  dataset: Dataset,
  unmatched: string[] | undefined,
  refusal?: Refusal,
): MeaningForm | undefined {
  const manifest = uploads?.manifestOf(dataset.id);
  if (!manifest) return undefined;
  const others = uploads!
    .snapshot()
    .forAdmin.datasets.filter(({ id }) => id !== dataset.id && uploads!.manifestOf(id));
  const { outlines, wording } = refusal?.attempt?.outlines?.length ? refusal.attempt : dataset;
  return meaningForm({
    manifest,
    outlines,
    questions: wording?.questions ?? [],
    files: (outlines?.length ? outlines : dataset.reports).map(({ file }) => file),
    uploads: others.map(({ id, name }) => ({ value: id, label: name })),
    unmatched,
    refused: refusal?.fields,
    describesAll: request.query.columns === 'own',
    toJoin: joinQuestion(dataset, others, uploads!),
  });
}

export function sendRecipe(
  request: Request,
  response: Response,
  { id, recipe, boundaries }: Dataset,
): Promise<void> {
  return send(request, response, {
    format: 'json',
    private: true,
    fileName: `${id}-recipe`.replaceAll('_', '-'),
    body: recipeText({ ...recipe!, boundaries: boundaries?.file }),
  });
}

export async function sendDataset(
  site: Site,
  request: Request,
  response: Response,
  id: string,
  refusal?: Refusal,
): Promise<void> {
  const { cache, gate } = site;
  const snapshot = await snapshotFor(site, request);
  const dataset = await withRows(snapshot.find(id));
  const { table, engine, reports, remarks } = dataset;
  const asJson = wantsJson(request);
  const select = asJson ? undefined : table.columns.slice(0, MAX_SHOWN_COLUMNS).map(({ name }) => name);
  const firstRows = async (signal: AbortSignal): Promise<Result> =>
    isClosed(dataset)
      ? { columns: [], rows: [], total: 0 }
      : engine.run({ from: 'table', select, limit: PREVIEW_ROWS }, { table }, { signal });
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
  const match = matchReport(understood?.catalog);
  if (asJson) {
    const { rows } = await tabulatedInTurns(result);
    await nextTurn();
    return sendJson(request, response, {
      ...summaryOf(dataset),
      reports: reports.map(reportJson),
      remarks:
        dataset.exposesRecords && site.admin.accepts(request)
          ? [...remarks, withFlags(exposureWarning(dataset))]
          : remarks,
      preview: rows,
      ...understoodJson(understood),
      boundaries: match ?? null,
    });
  }

  await nextTurn();
  const { result: shown, notes } = excerptOf(result, table.columns.length);
  const { uploads } = site;
  const isAdmin = site.admin.accepts(request);
  const form =
    isAdmin || !isRestricted(dataset)
      ? formFor(site, request, dataset, match?.property ? match.unmatchedPlaces : undefined, refusal)
      : undefined;
  const changeable = form && isAdmin;
  // Advice names the form's fields where there is a form, and flags where the files came by the command line.
  const inWords = (message: Message): string =>
    form ? inFormWords(message, form.fields) : withFlags(message);
  const { remarks: ownRemarks = remarks, questions = [], problem = dataset.problem } = dataset.wording ?? {};
  const reportView = (report: LoadReport): LoadReport => ({
    ...report,
    remarks: remarksOn(report, dataset.samples).map((text) =>
      inWords(report.advice?.find((one) => withFlags(one) === text) ?? text),
    ),
  });
  const isAsked = Boolean(refusal?.attempt?.outlines?.length && refusal.attempt.wording?.questions.length);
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
      isClosed: isClosed(dataset),
      exposure: isAdmin && dataset.exposesRecords && inWords(exposureWarning(dataset)),
      problem: problem && inWords(problem),
      refused: refusal && !isAsked && inWords(refusal.failure.wording ?? refusal.failure.message),
      remarks: [...ownRemarks, ...(changeable ? [] : questions)].map(inWords),
      manifest: uploads?.manifestOf(id),
      waits: waitsForAnswer(dataset, uploads) || Boolean(!understood && form?.asksToJoin),
      includedIn: dataset.partOf
        ? snapshot.find(dataset.partOf)
        : uploads && !understood && includedIn(dataset, uploads),
      understood: understood && understoodView(id, understood),
      match: match && matchInWords(match).map(inWords),
      reports: reports.map(reportView),
      preview: { title: `First rows of ${dataset.name}`, ...tabulated(shown), notes },
      form: changeable ? form : undefined,
      asksOfNewFiles: isAsked && request.path.endsWith('/replace'),
      sheets: changeable ? form.sheets : sheetsOf(dataset.outlines ?? []),
      query: queryString({ dataset: id }),
    },
    refusal,
  );
}
