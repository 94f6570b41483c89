import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { datasetOf } from '../../src/datasets/dataset.ts';
import { made, open } from '../support/mortality.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

const NOTICE =
  /In January 2026 the UN corrected its figures for Togo, .* 9\.1 million instead of 8\.1 million\./;
const NAME = 'WPP2024_Demographic_Indicators_Medium.csv';
/** Made-up figures in the UN's layout. */
const INDICATORS = `LocID,ISO3_code,Location,Variant,Time,TPopulation1July,Deaths
768,TGO,Togo,Medium,2021,8900,69
768,TGO,Togo,Medium,2022,9000,70
768,TGO,Togo,Medium,2023,9300,71
288,GHA,Ghana,Medium,2022,33000,230
288,GHA,Ghana,Medium,2023,33700,235
914,,Western Africa,Medium,2023,440000,4400
`;

const noticesOn = async ({ figures }, route, params) =>
  (await figures(route, params))[0].notes.filter((note) => NOTICE.test(note)).length;
const ofTogo = (dataset) => noticesOn(dataset, '/oneAnalysis', { country_code: 'TGO' });

test.each([
  ['/oneAnalysis', { country_code: 'TGO' }, 1],
  ['/oneAnalysis', { country_code: 'TGO', pool: '3' }, 1],
  ['/compareCountries', { country1: 'GHA', country2: 'TGO' }, 1],
  ['/map', {}, 1],
  ['/oneAnalysis', { country_code: 'GHA' }, 0],
  ['/compareCountries', { country1: 'GHA', country2: 'GHA' }, 0],
])("%s with %j has the UN's notice %i times", async (route, params, count) => {
  expect(await noticesOn(await open([scratchFile(NAME, INDICATORS)]), route, params)).toBe(count);
});

test("Togo's own figure shows the notice, and its picture says so", async () => {
  const { figures } = await open([scratchFile(NAME, INDICATORS)]);
  const [{ graveNotes, caution }] = await figures('/oneAnalysis', { country_code: 'TGO' });
  expect([graveNotes, caution]).toEqual([
    [expect.stringMatching(NOTICE)],
    'From before a correction by the publisher.',
  ]);
});

test("only Togo's row has the flag", async () => {
  const [{ rows }] = await (await open([scratchFile(NAME, INDICATORS)])).figures('/map');
  const flagged = rows.filter(({ flags }) => flags.includes('corrected-later'));
  expect(flagged.map(({ country_code }) => country_code)).toEqual(['TGO']);
});

test("the UN's corrected file has no notice, and nor has another publisher's Togo", async () => {
  const update = await open([scratchFile('WPP2024_Demographic_Indicators_Medium_Update.csv', INDICATORS)]);
  const other = await made('country,year,deaths\nTogo,2023,70000\n');
  expect([await ofTogo(update), await ofTogo(other)]).toEqual([0, 0]);
});

test('an import that kept no recipe is known by its layout', async () => {
  const { data, recipe, ...contents } = await open([scratchFile(NAME, INDICATORS)]);
  const engines = { dashboard: data.runners.engine, workers: data.runners.workers };
  const { catalog } = await datasetOf('old', 'ClickHouse', contents, engines).mortality();
  expect(catalog.corrections).toMatchObject([{ place: 'TGO' }]);
});

test('a data set in the first format of the store has the notice', async () => {
  const [store, sha256] = [scratchFolder(), createHash('sha256').update(INDICATORS).digest('hex')];
  const folder = join(store, 'datasets/wpp');
  const files = [{ name: NAME, sha256, bytes: INDICATORS.length }];
  const manifest = {
    version: 1,
    name: 'UN',
    added: '2026-01-01T00:00:00.000Z',
    files,
    options: {},
    mapping: {},
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, sha256), INDICATORS);
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  const server = await startSite(['--store', store]);
  await server.site.uploads.loaded();
  expect(await server.text('/oneAnalysis', { country_code: 'TGO' })).toMatch(NOTICE);
});
