import express, { type Request, type RequestHandler, type Response, type Router } from 'express';
import { withFlags } from '../../advice.ts';
import { type Join, joinUploads } from '../../datasets/join-uploads.ts';
import type { LocalLibrary } from '../../datasets/local-library.ts';
import { Unfit } from '../../datasets/prepare.ts';
import { exposureWarning } from '../../datasets/understood.ts';
import type { Settings } from '../../datasets/uploads.ts';
import { Fault } from '../../errors.ts';
import { SYNTHETIC_FILES } from '../../sources/demo/records.ts';
import { sourceNamed } from '../../sources/downloads/index.ts';
import type { Mapping } from '../../sources/recipe/mapping.ts';
import { sameSiteOnly } from '../access/cross-site.ts';
import { discardBody, failureOf, logDetail, NOT_ALLOWED, sendFailure } from '../failures.ts';
import { formFields } from '../form-body.ts';
import { send, wantsJson } from '../reply.ts';
import { type Site, snapshotFor } from '../site.ts';
import { dashboardIsSynthetic } from '../synthetic.ts';
import { renderPage } from '../templates.ts';
import { withAnswers, withKeptAsFilters } from './answers.ts';
import { sendDataset, sendRecipe } from './dataset-page.ts';
import { inUploadWords, pageAfter, type Refusal, sendList } from './pages.ts';
import { SettingsForm } from './settings-form.ts';
import { receiveUpload } from './upload.ts';

type Change = (
  request: Request<{ id?: string }>,
  response: Response,
  fields: URLSearchParams,
) => Promise<string[]>;

/** `stored` is what was said of the data set before, where the form changes one. */
function formIn(sent: URLSearchParams, stored?: Mapping): { settings: Settings; join?: Join } {
  const fields = withKeptAsFilters(sent);
  const { problems, settings, join } = new SettingsForm(fields);
  if (problems[0]) throw new Fault('usage', problems[0].message);
  return { settings: { ...settings, mapping: withAnswers(settings.mapping, fields, stored) }, join };
}

export function datasetRoutes(site: Site): Router {
  const { admin } = site;
  const sameSite = sameSiteOnly(site);
  const adminOnly: RequestHandler = (request, response, next) =>
    admin.accepts(request)
      ? next()
      : sendFailure(site, request, response, {
          ...NOT_ALLOWED,
          message: 'This needs the admin token. Sign in on the Data page.',
        });
  const library = (): LocalLibrary => {
    if (!site.uploads)
      throw new Fault(
        'usage',
        'This server reads its data sets from ClickHouse. Change them with "graunt import" and "graunt drop".',
      );
    return site.uploads;
  };

  /** Shows the failure above the form that caused it. */
  const refuse = async (
    request: Request<{ id?: string }>,
    response: Response,
    refusal: Refusal,
  ): Promise<void> => {
    const { failure } = refusal;
    // The page's own script asks for JSON too, and shows the message beside the form.
    const message = request.query.words === 'form' ? inUploadWords(failure) : failure.message;
    if (wantsJson(request)) return sendFailure(site, request, response, { ...failure, message });
    discardBody(request);
    const own = (await snapshotFor(site, request)).datasets.find(({ id }) => id === request.params.id);
    return own
      ? sendDataset(site, request, response, own.id, refusal)
      : sendList(site, request, response, refusal);
  };

  const changing = (change: Change): RequestHandler<{ id?: string }>[] => [
    sameSite,
    adminOnly,
    async (request, response) => {
      const fields = new URLSearchParams();
      try {
        const ids = await change(request, response, fields);
        site.log.info({ path: request.path, ids }, 'data sets changed');
        const page = await pageAfter(site, ids);
        const { datasets } = (await site.library.snapshot()).forAdmin;
        const warnings = datasets
          .filter(({ id, exposesRecords }) => exposesRecords && ids.includes(id))
          .map((one) => withFlags(exposureWarning(one)));
        for (const warning of warnings) site.log.warn(warning);
        if (wantsJson(request))
          response.location(page).json({ ids, ...(warnings.length > 0 && { warnings }) });
        else response.redirect(303, page);
      } catch (error) {
        const failure = failureOf(error);
        if (!failure) throw error;
        if (error instanceof Fault) logDetail(site, request.path, error);
        const attempt = error instanceof Unfit ? error.attempt : undefined;
        await refuse(request, response, { failure, fields: fields.size > 0 ? fields : undefined, attempt });
      }
    },
  ];

  const upload: Change = (request, _, fields) =>
    library().store.staging(async (staging) => {
      const files = await receiveUpload(request, library().store, staging, site.maxUploadBytes, fields);
      // The client sends nothing while its file loads, so its connection must not time out.
      request.socket.setTimeout(0);
      const replace = request.params.id;
      const stored = replace === undefined ? undefined : library().manifestOf(replace);
      const settings = stored && fields.size === 0 ? stored : formIn(fields, stored?.mapping).settings;
      return library().add({
        staging,
        files,
        replace,
        isFromBrowser: !request.headers.authorization,
        name: fields.get('name')?.trim().slice(0, 200) || undefined,
        options: settings.options,
        mapping: settings.mapping,
      });
    });

  const reconfigure: Change = async (request, response, fields) => {
    for (const [name, value] of await formFields(request, response)) fields.append(name, value);
    request.socket.setTimeout(0);
    const id = request.params.id!;
    const { settings, join } = formIn(fields, library().manifestOf(id)?.mapping);
    await (join ? joinUploads(library(), id, settings, join) : library().reconfigure(id, settings));
    return [id];
  };

  const remove: Change = (request) =>
    library()
      .remove(request.params.id!)
      .then(() => []);

  const sendSources = (response: Response): void =>
    void response.set('Cache-Control', 'no-store').json({ sources: site.fetcher?.states ?? [] });

  /** A download takes minutes, so the answer does not wait for it. */
  const startFetch: RequestHandler<{ id: string }> = (request, response) => {
    library();
    site.fetcher!.start(sourceNamed(request.params.id));
    if (wantsJson(request)) sendSources(response.status(202));
    else response.redirect(303, '/datasets');
  };

  return express
    .Router()
    .get(['/datasets', '/datasets.json'], (request, response) => sendList(site, request, response))
    .get('/datasets/:id', async (request, response, next) => {
      const id = request.params.id.replace(/\.json$/, '');
      return (await snapshotFor(site, request)).ids.includes(id)
        ? sendDataset(site, request, response, id)
        : next();
    })
    .get('/datasets/:id/recipe.json', async (request, response, next) => {
      const dataset = (await snapshotFor(site, request)).datasets.find(({ id }) => id === request.params.id);
      return dataset?.recipe ? sendRecipe(request, response, dataset) : next();
    })
    .post(['/datasets', '/datasets.json', '/datasets/:id/replace'], changing(upload))
    .post('/datasets/:id/settings', changing(reconfigure))
    .post('/datasets/:id/delete', changing(remove))
    .post('/datasets/:id/fetch', sameSite, adminOnly, startFetch)
    .get('/samples/:id', adminOnly, async (request, response, next) => {
      const name = request.params.id as keyof typeof SYNTHETIC_FILES;
      if (!Object.hasOwn(SYNTHETIC_FILES, name)) return next();
      const body = await site.lanes.explore.workers.run('demo', 'syntheticFile', name);
      await send(request, response, {
        format: 'csv',
        private: true,
        fileName: name.replace('.csv', ''),
        body,
      });
    })
    .get('/sources.json', adminOnly, (_, response) => sendSources(response))
    .post('/stop', sameSite, adminOnly, async (request, response) => {
      await send(request, response, {
        format: 'html',
        private: true,
        body: renderPage('stopped', { title: 'Stopped', syntheticDashboard: dashboardIsSynthetic(site) }),
      });
      site.stop();
    });
}
