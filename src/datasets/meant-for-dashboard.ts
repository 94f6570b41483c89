import { gbd } from '../sources/gbd.ts';
import { hmd } from '../sources/hmd.ts';
import type { Header } from '../sources/layout.ts';
import { type Mapping, saysNothing } from '../sources/mapping.ts';
import { recognize } from '../sources/recognize.ts';
import { hasEveryKey } from '../sources/tidy/plan.ts';
import { tidy } from '../sources/tidy.ts';
import { who } from '../sources/who.ts';
import type { Group } from './grouping.ts';

/**
 * Whether a fault in fitting these files must stop a command. Files of any other layout have been given as plain tables
 * since before the dashboard could read them, so they stay such tables, with the fault as the reason.
 */
export function areMeantForDashboard(files: Header[], mapping: Mapping): boolean {
  return (
    !saysNothing(mapping) ||
    files.some((file) => {
      const name = recognize(file, mapping)?.name;
      return name === tidy.name
        ? hasEveryKey(file, mapping)
        : [gbd, who, hmd].some((layout) => layout.name === name);
    })
  );
}

/** Makes a plain table of a file that the dashboard could not read. */
export function asPlainTable(member: number, { report }: Header, problem: string): Group {
  return {
    members: [member],
    name: report.file,
    source: report.file,
    reports: [report],
    remarks: [],
    problem,
  };
}
