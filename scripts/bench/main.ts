import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { packagePath } from '../../src/paths.ts';
import { withSection } from './markdown.ts';
import { originOfRun } from './origin.ts';
import { missesIn, type Results, sectionText } from './results.ts';
import { REAL_FILE } from './servers.ts';
import { LONG_SUITES, SUITES } from './suites.ts';
import { withSummary } from './summary.ts';

const BENCHMARKS = packagePath('docs/benchmarks.md');
const PERFORMANCE = packagePath('docs/performance.md');
const ALL_SUITES = Object.keys(SUITES);

const read = (path: string): string => readFileSync(path, 'utf8');
const writeSummary = (): void => writeFileSync(PERFORMANCE, withSummary(read(PERFORMANCE), read(BENCHMARKS)));

function refuse(reason: string): never {
  console.error(reason);
  process.exit(2);
}

/** A suite has a process of its own, so that neither its crash nor its peak of memory reaches the next. */
async function resultsOf(name: string): Promise<Results | undefined> {
  let results: Results | undefined;
  const child = fork(new URL('./one-suite.ts', import.meta.url), [name]);
  child.on('message', (message: Results) => {
    results = message;
  });
  await once(child, 'close');
  return results;
}

async function run(names: string[]): Promise<void> {
  const unknown = names.find((name) => !ALL_SUITES.includes(name));
  if (unknown) refuse(`There is no suite "${unknown}". Choose from: all, ${ALL_SUITES.join(', ')}.`);
  if (!existsSync(REAL_FILE)) refuse(`The benchmarks need IHME's file at ${REAL_FILE}.`);

  const origin = originOfRun();
  console.log(origin);
  const problems: string[] = [];
  for (const name of names) {
    console.log(`\n## ${name}\n`);
    const results = await resultsOf(name);
    if (!results) {
      problems.push(`${name} failed, and keeps its old section.`);
      continue;
    }
    const section = sectionText(results, origin);
    writeFileSync(BENCHMARKS, withSection(read(BENCHMARKS), name, section));
    writeSummary();
    problems.push(
      ...missesIn(section).map(({ work, target }) => `${name} missed a target: ${work} (${target}).`),
    );
  }
  if (problems.length > 0) {
    console.error(`\n${problems.join('\n')}`);
    process.exitCode = 1;
  }
}

const asked = process.argv.slice(2);
if (asked.length === 0) await run(ALL_SUITES.filter((name) => !LONG_SUITES.includes(name)));
else if (asked.join() === 'summary') writeSummary();
else await run(asked.flatMap((name) => (name === 'all' ? ALL_SUITES : name)));
