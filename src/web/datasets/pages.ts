// The list of data sets, and what it shares with each one's page.
import type { Request, Response } from 'express';
import { type Dataset, isClosed } from '../../datasets/dataset.ts';
import type { Unfit } from '../../datasets/prepare.ts';
import type { Failure } from '../failures.ts';
import { navigationFor, unsuitedRoutes } from '../navigation.ts';
import { ALL_PAGES, DATASETS_PAGE } from '../pages.ts';
import { send, wantsJson } from '../reply.ts';
import { type Site, snapshotFor } from '../site.ts';
import { dashboardIsSynthetic, offerFor } from '../synthetic.ts';
import { renderPage } from '../templates.ts';
import { waitsForAnswer } from './incomplete-uploads.ts';
import { inFormWords } from './questions.ts';
import { SECTIONS, SettingsForm } from './settings-form.ts';

/** A change that was refused, with the form as it was sent. */
export interface Refusal {
  failure: Failure;
  fields?: URLSearchParams;
  /** What was made of the files with those fields. */
  attempt?: Unfit['attempt'];
}

export function summaryOf({ id, name, origin, table, layout, problem, source, facts }: Dataset): object {
  return {
    id,
    name,
    origin,
    source,
    rows: table.rowCount,
    columns: table.columns.map((column) => column.name),
    layout: layout ?? null,
    problem: problem ?? null,
    ...(facts?.minCount && { minCount: facts.minCount }),
  };
}

/** Where a change leads: to its data set, or to the first of several that waits for an answer. */
export async function pageAfter(site: Site, ids: string[]): Promise<string> {
  const { datasets } = (await site.library.snapshot()).forAdmin;
  const id =
    ids.length === 1
      ? ids[0]
      : datasets.find((one) => ids.includes(one.id) && waitsForAnswer(one, site.uploads))?.id;
  return id ? `/datasets/${id}` : '/datasets';
}

export function sendJson(request: Request, response: Response, value: object): Promise<void> {
  return send(request, response, { format: 'json', private: true, body: JSON.stringify(value) });
}

export async function sendPage(
  site: Site,
  request: Request,
  response: Response,
  template: string,
  data: { title: string; carried?: string } & Record<string, unknown>,
  refusal?: Refusal,
): Promise<void> {
  const unsuited = await unsuitedRoutes(await site.library.snapshot());
  const navigation = navigationFor(ALL_PAGES, DATASETS_PAGE, { dataset: data.carried }, unsuited);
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

/** The rest can be said once the rows are there to see. */
const UPLOAD_SECTIONS = [SECTIONS.figures, SECTIONS.records, SECTIONS.reading];

/** A failure's message, which names settings as the form for uploads does. */
export const inUploadWords = ({ wording, message }: Failure): string =>
  inFormWords(wording ?? message, new SettingsForm(new URLSearchParams()));

export async function sendList(
  site: Site,
  request: Request,
  response: Response,
  refusal?: Refusal,
): Promise<void> {
  const { datasets, unready } = await snapshotFor(site, request);
  const loading = site.uploads?.progress ?? null;
  if (wantsJson(request))
    return sendJson(request, response, { datasets: datasets.map(summaryOf), unready, loading });
  const fields = refusal?.fields ?? new URLSearchParams();
  const form = new SettingsForm(fields);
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
      closed: datasets.filter(isClosed).map(({ id }) => id),
      waiting: datasets.filter((one) => waitsForAnswer(one, site.uploads)).map(({ id }) => id),
      unready,
      loading,
      name: fields.get('name'),
      form: {
        problems: form.problems,
        sections: form.sections.filter(({ title }) => UPLOAD_SECTIONS.includes(title)),
      },
      refused: refusal && inUploadWords(refusal.failure),
    },
    refusal,
  );
}
