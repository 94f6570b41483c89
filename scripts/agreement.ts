// Compares Graunt's figures with published ones, for the Methods page.
//   npm run agreement -- [DATA_FOLDER] [--write]

import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Pool } from '../src/pool/pool.ts';
import { causeAgreement } from './agreement-causes.ts';
import { excessAgreement } from './agreement-excess.ts';
import { forecastAgreement } from './agreement-forecast.ts';
import { intervalAgreement } from './agreement-intervals.ts';
import { measureAgreement } from './agreement-measure.ts';
import { placeboAgreement } from './agreement-placebos.ts';
import { trendAgreement } from './agreement-trend.ts';

const { values, positionals } = parseArgs({
  options: { write: { type: 'boolean' } },
  allowPositionals: true,
});
const pool = new Pool();
try {
  const folder = positionals[0] ?? '../shared/data';
  const found = {
    ...(await measureAgreement(folder, pool)),
    intervals: await intervalAgreement(folder, pool),
    trend: trendAgreement(folder),
    forecast: await forecastAgreement(folder, pool),
    excess: await excessAgreement(folder, pool),
    placebos: await placeboAgreement(folder, pool),
    causes: causeAgreement(folder),
  };
  const json = `${JSON.stringify(found, null, 2)}\n`;
  process.stdout.write(json);
  if (values.write) writeFileSync('src/dashboard/agreement.json', json);
} finally {
  await pool.close();
}
