import { readdirSync, readFileSync } from 'node:fs';
import * as z from 'zod';
import { querySchema } from '../../engine/query.ts';
import { Fault } from '../../errors.ts';
import { packagePath } from '../../paths.ts';
import { plotSchema } from '../plot.ts';

const word = z
  .string()
  .regex(/^[a-z][a-z0-9_-]{0,59}$/, 'Use lower-case letters, digits, - and _, and start with a letter');

const outputSchema = z.strictObject({
  /** This is the name of the output's file, without the ending. */
  name: word,
  title: z.string(),
  subtitle: z.string().optional(),
  notes: z.array(z.string()).optional(),
  /** The data is the name of an input or a step, or a query of its own. */
  data: z.union([z.string(), querySchema]),
  /** Spreads a column's values into columns, the one with the largest sum first. */
  pivot: z.strictObject({ names: z.string(), values: z.string(), fill: z.number().optional() }).optional(),
});

const inputSchema = z.strictObject({
  /** An input's file is told from others by these columns. */
  columns: z.array(z.string()).min(1),
  /** The input's file usually has this name. */
  file: z.string().optional(),
  optional: z.boolean().optional(),
});

const reportSchema = z.strictObject({
  version: z.literal(1).optional(),
  title: z.string(),
  description: z.string().default(''),
  source: z.string().optional(),
  parameters: z
    .record(word, z.strictObject({ label: z.string(), default: z.union([z.string(), z.number()]) }))
    .default({}),
  inputs: z.record(word, inputSchema),
  steps: z.record(word, querySchema).default({}),
  tables: z.array(outputSchema).default([]),
  charts: z.array(outputSchema.extend({ plot: plotSchema })).default([]),
});

export type Report = z.infer<typeof reportSchema>;
export type ReportInput = z.infer<typeof inputSchema>;
export type Output = Report['tables'][number] & Partial<Pick<Report['charts'][number], 'plot'>>;

/** A union says only that no branch fits. The branch that got furthest knows why. */
function explainIssue(
  issue: z.core.$ZodIssue,
  path: PropertyKey[] = [],
): { path: PropertyKey[]; message: string } {
  const here = [...path, ...issue.path];
  const branches =
    issue.code === 'invalid_union' ? issue.errors.flat() : issue.code === 'invalid_key' ? issue.issues : [];
  const closest = branches.filter((branch) => branch.code !== 'invalid_type' || branch.path.length > 0)[0];
  return closest ? explainIssue(closest, here) : { path: here, message: issue.message };
}

export function parseReport(text: string, file: string): Report {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new Fault('usage', `${file} is not JSON: ${(error as Error).message}.`);
  }
  const { data, error } = reportSchema.safeParse(json);
  if (!data) {
    const { path, message } = explainIssue(error.issues[0]!);
    throw new Fault(
      'usage',
      `${file}${path.length > 0 ? `, at ${z.core.toDotPath(path)}` : ''}: ${message}.`,
    );
  }
  const names = [
    [...data.tables, ...data.charts].map(({ name }) => name),
    [...Object.keys(data.inputs), ...Object.keys(data.steps)],
  ];
  const twice = names.flatMap((list) => list.filter((name, at) => list.indexOf(name) < at))[0];
  if (twice) throw new Fault('usage', `${file}: the name "${twice}" is used twice.`);
  return data;
}

let shipped: Map<string, Report> | undefined;

export function shippedReports(): Map<string, Report> {
  shipped ??= new Map(
    readdirSync(packagePath('reports'))
      .filter((file) => file.endsWith('.json'))
      .sort()
      .map((file) => [
        file.replace(/\.json$/, ''),
        parseReport(readFileSync(packagePath(`reports/${file}`), 'utf8'), file),
      ]),
  );
  return shipped;
}
