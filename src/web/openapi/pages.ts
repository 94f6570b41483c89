// The operations of a page and its downloads, from the fields that the page reads.
import type { DatasetSnapshot } from '../../datasets/snapshot.ts';
import type { Fields } from '../../page/form.ts';
import { MAX_REPEATS } from '../../page/form-reader.ts';
import { nextTurn } from '../../turns.ts';
import { PICTURE_FIELDS } from '../figures/downloads.ts';
import { EMBED_FIELDS } from '../figures/embed.ts';
import type { Lanes } from '../gate.ts';
import { PAGE_ROUTES } from '../page-routes.ts';
import { type PageEntry, visitPage } from '../pages.ts';
import { type Format, MEDIA_TYPES } from '../reply.ts';
import { type FieldSchemas, type Schema, valuesOf } from './fields.ts';
import { failures, named, TEXT } from './replies.ts';

export interface Scope {
  snapshot: DatasetSnapshot;
  lanes: Lanes;
  /** The id of the data set that the address names. */
  dataset?: string;
  isPrivate: boolean;
  schemas: FieldSchemas;
  signal: AbortSignal;
}

/** A form reads further fields once one of these is chosen, and this many of its options are tried to find them. */
const REVEALING = { join: 1, agg1: Number.POSITIVE_INFINITY, report: Number.POSITIVE_INFINITY };

/** Choosing `agg1` also reveals `agg2`, which only repeats it. */
const isLaterRepeat = (name: string): boolean => /^[a-z]+2(_|$)/.test(name);

const inQuery = (name: string, schema: Schema, description?: string): Schema => ({
  name,
  in: 'query',
  description,
  schema,
});

const CHART = inQuery('chart', TEXT, "A figure's id, by default the first. A wrong one is told the ids.");
const EMBED = inQuery(
  'embed',
  { ...TEXT, enum: ['1'] },
  'One figure alone, for a frame. Only then do theme and layout apply.',
);

const FORMAT_FIELDS: Record<Format, Fields> = {
  html: EMBED_FIELDS,
  json: {},
  csv: {},
  svg: PICTURE_FIELDS,
  png: PICTURE_FIELDS,
};

function datasetParameter({ snapshot, dataset }: Scope): Schema {
  if (dataset) return { ...inQuery('dataset', { ...TEXT, enum: [dataset] }), required: true };
  const description = 'Another data set has other choices, which /openapi.json?dataset=ID lists.';
  return inQuery('dataset', { ...TEXT, examples: snapshot.ids }, description);
}

function formatParameters(format: Format, { schemas }: Scope): Schema[] {
  const fields = Object.entries(FORMAT_FIELDS[format]);
  return [
    CHART,
    ...(format === 'html' ? [EMBED] : []),
    ...fields.map(([name, field]) => inQuery(name, schemas.of(name, field))),
  ];
}

export async function pagePaths(entry: PageEntry, scope: Scope): Promise<Record<string, Schema>> {
  const { snapshot, lanes, dataset, schemas, signal } = scope;
  const visit = async (params: Record<string, string> = {}) => {
    await nextTurn(signal);
    const given = new URLSearchParams({ ...(dataset && { dataset }), ...params });
    return visitPage(entry, snapshot, given, lanes[entry.lane]);
  };
  const { reading, dataset: shown } = await visit();
  // The page cannot show the data set that was named.
  if (reading.problems.some(({ name }) => name === 'dataset')) return {};

  const { fields = {} } = reading;
  const columns = shown && 'table' in shown ? shown.table.columns.map(({ name }) => name).join() : undefined;
  const own = new Map<string, Schema>();
  for (const [name, field] of Object.entries(fields)) {
    await nextTurn(signal);
    // A field that lists the table's columns accepts other values too, since a query can make new columns.
    const isOpen = valuesOf(field).join() === columns;
    const fallback = String(reading.params[name] ?? field.fallback);
    own.set(name, inQuery(name, schemas.of(name, field, fallback, isOpen)));
  }
  for (const [key, tries] of Object.entries(REVEALING))
    for (const value of fields[key] ? valuesOf(fields[key]).slice(0, tries) : [])
      for (const [name, field] of Object.entries((await visit({ [key]: value })).reading.fields ?? {}))
        if (!own.has(name) && !isLaterRepeat(name))
          own.set(
            name,
            inQuery(
              name,
              schemas.of(name, field, '', true),
              `Read only after another choice, such as ${key}=${value}.`,
            ),
          );

  const { name, section, summary, route } = entry.page;
  const repeats = reading.sections ? ` A parameter numbered 1 can be repeated, up to ${MAX_REPEATS}.` : '';
  // A page with no form has no figure either.
  const routes = PAGE_ROUTES.filter(
    (one) => one.entry === entry && (reading.fields || one.format === 'html'),
  );
  const operation = (format: Format): Schema => ({
    operationId: `${route.slice(1) || 'home'}_${format}`,
    tags: [section],
    summary: format === 'html' ? name : `${name}, as ${format.toUpperCase()}`,
    description: summary + repeats,
    parameters: [
      datasetParameter(scope),
      ...own.values(),
      ...(reading.fields ? formatParameters(format, scope) : []),
    ],
    responses: {
      200: {
        description: format === 'html' ? 'The page.' : 'The figure.',
        content: {
          [MEDIA_TYPES[format].split(';')[0]!]: format === 'json' ? { schema: named('Figure') } : {},
        },
      },
      ...failures(scope.isPrivate, 400, 413, 422, 503),
    },
  });
  return Object.fromEntries(routes.map(({ path, format }) => [path, { get: operation(format) }]));
}
