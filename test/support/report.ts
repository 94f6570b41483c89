import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { runCommand } from './command.ts';
import { scratchFolder } from './scratch.ts';

export const csvRows = (content) => parse(content, { cast: true });

/** Runs `graunt report`, and gives the files that it wrote. */
export async function reportFiles(args, options) {
  const out = scratchFolder();
  const { code, stderr } = await runCommand(['report', ...args, '--out', out], options);
  expect(code, stderr).toBe(0);
  const files = Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name))]));
  return {
    files,
    stderr,
    rows: (name) => csvRows(files[`${name}.csv`]),
    charts: Object.keys(files).filter((name) => name.endsWith('.png')).length,
  };
}
