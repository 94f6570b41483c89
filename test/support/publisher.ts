import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { AS_ADMIN } from './admin.ts';

/** The address of a server that lasts as long as the test. */
export async function listening(server, scheme = 'http') {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `${scheme}://127.0.0.1:${server.address().port}`;
}

export const loopback = (listener) => listening(createServer(listener));

export const DEATHS = 'WPP2024_DeathsBySingleAgeSex_Medium_1950-2023.csv.gz';
export const POPULATION = 'WPP2024_PopulationBySingleAgeSex_Medium_1950-2023.csv.gz';

const KEYS =
  'SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan';

/** Made-up figures in the UN's layout: Namibia in 2023, with so many thousands of each sex at each of 101 ages. */
export function unFile(prefix, thousands, lastLine = '') {
  const rows = Array.from({ length: 101 }, (_, age) => {
    const ages = age < 100 ? `${age},${age},1` : '100+,100,-1';
    return `81,516,,NAM,NA,516,4,Country/Area,913,Namibia,2,Medium,2023,2023.5,${ages},${thousands},${thousands},${2 * thousands}\n`;
  });
  return gzipSync(`\ufeff${KEYS},${prefix}Male,${prefix}Female,${prefix}Total\n${rows.join('')}${lastLine}`);
}

/** 202 × 250 deaths. */
export const UN_DEATHS = 50_500;
export const unFiles = () => ({ [DEATHS]: unFile('Death', 0.25), [POPULATION]: unFile('Pop', 12.5) });

/** A folder of files. A function in place of a file's content answers for it. `asked` lists the requests. */
export async function mirrorOf(files = unFiles()) {
  const asked = [];
  const origin = await loopback((request, response) => {
    asked.push(request.url);
    const content = files[request.url.replace('/folder/', '')];
    if (typeof content === 'function') content(request, response);
    else response.writeHead(content ? 200 : 404).end(content);
  });
  return { url: `${origin}/folder`, asked, files };
}

/** All deaths in the last year, in the data set that pages open on unless another is named. */
export async function deathsOn(server, params = {}) {
  const all = { country_code: 'NAM', age_group: 'All ages', gender: 'Both', ...params };
  return (await server.json('/oneAnalysis', all)).rows?.at(-1).deaths;
}

/** The Data page as the admin sees it, with its buttons, failures and warnings. */
export const dataPageOf = async (server) =>
  (await server.get('/datasets', undefined, { headers: { Authorization: AS_ADMIN.Authorization } })).text();
