// A process that runs one suite, and sends the results to its parent.
import { type Results, recordedTables } from './results.ts';
import { reportingSteal } from './steal.ts';
import { SUITES } from './suites.ts';

const { about, measure } = await SUITES[process.argv[2]!]!();
const conditions = await reportingSteal(measure);
console.log(conditions);
process.send!({ about, tables: recordedTables, conditions } satisfies Results, () => process.exit());
