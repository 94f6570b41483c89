// The operations of ../datasets/routes.ts. A test checks that the two files agree.

import * as z from 'zod';
import { SYNTHETIC_FILES } from '../../sources/demo/records.ts';
import { recipeSchema } from '../../sources/recipe/schema.ts';
import { SettingsForm } from '../datasets/settings-form.ts';
import type { FieldSchemas, Schema } from './fields.ts';
import { failures, listOf, objectOf, ROWS, TEXT, TEXT_OR_NULL } from './replies.ts';

const OBJECTS = listOf({ type: 'object' });
const SUMMARY = {
  id: TEXT,
  name: TEXT,
  origin: TEXT,
  rows: { type: 'integer' },
  columns: listOf(TEXT),
  layout: TEXT_OR_NULL,
  problem: TEXT_OR_NULL,
};

const json = (description: string, schema: Schema): Schema => ({
  description,
  content: { 'application/json': { schema } },
});

const SOURCES = json('Each source, with its data set, progress or failure.', objectOf({ sources: OBJECTS }));
const REDIRECT = {
  description: 'Without "Accept: application/json", the way to a page that shows the result.',
};
const CHANGED = {
  200: json('The data sets that were made or changed.', objectOf({ ids: listOf(TEXT) })),
  303: REDIRECT,
};
const PAGE = { description: 'The page.', content: { 'text/html': {} } };

const withId = (description: string, operations: Schema): Schema => ({
  parameters: [{ name: 'id', in: 'path', required: true, description, schema: TEXT }],
  ...operations,
});

export function datasetPaths(schemas: FieldSchemas, isPrivate: boolean): Record<string, Schema> {
  const settings = (given: string): Record<string, Schema> =>
    Object.fromEntries(
      Object.entries(new SettingsForm(new URLSearchParams(given)).fields).map(([name, field]) => [
        name,
        schemas.of(name, field),
      ]),
    );
  const file = { ...listOf({ ...TEXT, contentMediaType: 'application/octet-stream' }), minItems: 1 };
  const upload = {
    required: true,
    content: {
      'multipart/form-data': {
        schema: {
          type: 'object',
          required: ['file'],
          properties: { file, name: TEXT, ...settings('') },
        },
      },
    },
  };
  const form = {
    content: {
      'application/x-www-form-urlencoded': {
        schema: { type: 'object', properties: settings('join') },
      },
    },
  };

  const read = (operationId: string, summary: string, reply: Schema, ...more: 404[]): Schema => ({
    operationId,
    tags: ['Data'],
    summary,
    responses: { 200: reply, ...failures(isPrivate, ...more, 503) },
  });
  const asAdmin = (operationId: string, summary: string, replies: Schema, requestBody?: Schema): Schema => ({
    operationId,
    tags: ['Admin'],
    summary,
    security: [{ admin: [] }],
    requestBody,
    responses: {
      ...replies,
      ...failures(isPrivate, 400, 403),
      ...(requestBody && failures(false, 413, 422, 507)),
    },
  });
  const ofDataset = (operations: Schema): Schema => withId("A data set's id.", operations);

  const list = objectOf({
    datasets: listOf(objectOf(SUMMARY)),
    unready: OBJECTS,
    loading: { type: ['object', 'null'] },
  });
  const details = objectOf({ ...SUMMARY, reports: OBJECTS, remarks: listOf(TEXT), preview: ROWS });
  const { $schema, ...recipe } = z.toJSONSchema(recipeSchema);
  const adding = 'Add files as data sets';
  return {
    '/datasets': {
      get: read('datasets_html', 'The data sets', PAGE),
      post: asAdmin('upload', adding, CHANGED, upload),
    },
    '/datasets.json': {
      get: read(
        'datasets_json',
        'The data sets, as JSON',
        json('What is loaded, and what is not yet.', list),
      ),
      post: asAdmin('upload_json', `${adding}, and answer in JSON`, { 200: CHANGED[200] }, upload),
    },
    '/datasets/{id}': ofDataset({ get: read('dataset_html', 'How a data set was read', PAGE, 404) }),
    '/datasets/{id}.json': ofDataset({
      get: read(
        'dataset_json',
        'How a data set was read, as JSON',
        json('Its report and first rows.', details),
        404,
      ),
    }),
    '/datasets/{id}/recipe.json': ofDataset({
      get: read('dataset_recipe', "A data set's recipe", json('What its files were read by.', recipe), 404),
    }),
    '/datasets/{id}/replace': ofDataset({
      post: asAdmin('replace', 'Put other files under the same address', CHANGED, upload),
    }),
    '/datasets/{id}/settings': ofDataset({
      post: asAdmin('reconfigure', 'Read the stored files again with other settings', CHANGED, form),
    }),
    '/datasets/{id}/delete': ofDataset({ post: asAdmin('remove', 'Remove an upload', CHANGED) }),
    '/datasets/{id}/fetch': withId("A source's name, such as wpp.", {
      post: asAdmin('fetch', 'Start to download a source', { 202: SOURCES, 303: REDIRECT }),
    }),
    '/sources.json': { get: asAdmin('sources', 'The sources that can be downloaded', { 200: SOURCES }) },
    '/samples/{id}': withId(`One of ${Object.keys(SYNTHETIC_FILES).join(', ')}.`, {
      get: asAdmin('sample', 'Synthetic death records, or their population', {
        200: { description: 'The file.', content: { 'text/csv': {} } },
      }),
    }),
    '/stop': { post: asAdmin('stop', 'Stop the server after its open requests', { 200: PAGE }) },
  };
}
