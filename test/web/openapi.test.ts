import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { shippedReports } from '../../src/explore/reports/schema.ts';
import { PAGES, visitPage } from '../../src/web/pages.ts';
import { uniformFile } from '../support/admin.ts';
import { routesOf } from '../support/routes.ts';
import { scratchFile } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

/** For browsers and monitoring, and the document itself. */
const UNDESCRIBED = ['/healthz', '/metrics', '/openapi.json', '/signin', '/signout'];

async function described(args, params) {
  const server = await startSite(args);
  const api = await server.json('/openapi', params);
  const resolved = (schema) => ({ ...api.components.schemas[schema.$ref?.split('/').at(-1)], ...schema });
  const parameters = (path) =>
    Object.fromEntries(api.paths[path].get.parameters.map(({ name, schema }) => [name, resolved(schema)]));
  return { server, api, parameters };
}

const withFiles = () => [
  ...['--data', scratchFile('three.csv', uniformFile(7, 3))],
  ...['--data', scratchFile('pets.csv', 'pet,legs\ncat,4\nhen,2\n')],
];

test('a validator passes it, and it has every route of the application', async () => {
  const { server, api } = await described();
  const validator = new Validator();
  expect(await validator.validate(api)).toEqual({ valid: true });
  expect(() => validator.resolveRefs()).not.toThrow();
  const operations = Object.values(api.paths).flatMap(({ parameters, ...methods }) => Object.values(methods));
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);

  const missing = routesOf(server.app).filter(
    ({ method, path }) => !UNDESCRIBED.includes(path) && !api.paths[path.replace(':id', '{id}')]?.[method],
  );
  expect(missing.map(({ path }) => path)).toEqual(
    ['json', 'csv', 'svg', 'png'].map((end) => `/methods.${end}`),
  );
  expect((await server.get('/methods.csv')).status).toBe(400);
});

test('its defaults are what each page takes, and its choices are accepted', { tags: 'long' }, async () => {
  const { server, api, parameters } = await described();
  const refused = [];
  for (const { page } of PAGES.filter(({ page }) => api.paths[`${page.route}.json`])) {
    const fields = Object.entries(parameters(`${page.route}.png`));
    const defaults = fields.flatMap(([name, schema]) => (schema.default ? [[name, schema.default]] : []));
    const bare = await server.json(page.route);
    expect(await server.json(page.route, defaults), page.route).toEqual(bare);
    for (const [name, schema] of fields) {
      if (schema.enum && schema.default) expect(schema.enum).toContain(schema.default);
      for (const value of new Set(schema.enum ? [schema.enum[0], schema.enum.at(-1)] : [])) {
        // A choice may need others beside it, as a join needs its column. Its own field must take it.
        const { error = '' } = await server.json(page.route, { [name]: value });
        if (error.includes(`${name}: There is no`)) refused.push(`${page.route} ${error}`);
      }
    }
  }
  expect(refused).toEqual([]);
  expect((await server.json('/map', { gender: 'x' })).error).toContain('gender: There is no');
});

test('every listed value passes its field, and no choice reveals a field that is left out', async () => {
  const { server, parameters } = await described(withFiles());
  const snapshot = await server.site.library.snapshot();
  const wrong = [];
  for (const entry of PAGES) {
    const { page, lane } = entry;
    const listed = parameters(page.route);
    const read = async (params) =>
      (await visitPage(entry, snapshot, new URLSearchParams(params), server.site.lanes[lane])).reading;
    const { fields = {}, controls, sections = [] } = await read({});
    for (const { name } of [...controls, ...sections.flatMap(({ rows }) => rows.flat())])
      if (!listed[name]) wrong.push(`${page.route} lacks ${name}`);
    for (const [name, { schema }] of Object.entries(fields))
      for (const value of listed[name].enum ?? listed[name].examples ?? []) {
        if (!schema.safeParse(value).success) wrong.push(`${page.route} refuses ${name}=${value}`);
        for (const other of Object.keys((await read({ [name]: value })).fields))
          if (!listed[other.replace('2', '1')] && !listed[other]) wrong.push(`${page.route} lacks ${other}`);
      }
  }
  expect(wrong).toEqual([]);
});

test('the choices are those of the data set, and a list that is not closed is no enum', async () => {
  const { server, api, parameters } = await described(withFiles(), { dataset: 'three' });
  expect(parameters('/map.png')).toMatchObject({
    dataset: { enum: ['three'] },
    year: { enum: ['2000', '2010'], default: '2010' },
    scale: { enum: ['1', '2'], default: '1' },
  });
  expect(parameters('/map.csv').scale).toBeUndefined();
  expect(parameters('/reports').report.enum).toEqual([...shippedReports().keys()]);
  const open = [
    parameters('/map').age_group,
    parameters('/compareCountries').year_from,
    parameters('/excess').from,
    parameters('/explore').sort1,
    parameters('/explore').having1,
  ];
  expect(open.map((schema) => [schema.enum, schema.examples.length > 0])).toEqual(
    open.map(() => [undefined, true]),
  );
  expect(Object.keys(await server.json('/map'))).toEqual(api.components.schemas.Figure.required);
  for (const path of ['/datasets.json', '/datasets/{id}.json']) {
    const { required } = api.paths[path].get.responses[200].content['application/json'].schema;
    const reply = await (await server.get(path.replace('{id}', 'pets'))).json();
    expect(Object.keys(reply)).toEqual(expect.arrayContaining(required));
  }

  const ofTable = await server.json('/openapi', { dataset: 'pets' });
  expect([ofTable.paths['/map'], Boolean(ofTable.paths['/explore.csv'])]).toEqual([undefined, true]);
  expect((await server.json('/openapi', { dataset: 'pet' })).error).toContain('There is no data set "pet"');
});
