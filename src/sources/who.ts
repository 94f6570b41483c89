import { columnNamed } from '../table/table.ts';
import type { PublisherLayout } from './layout.ts';

const RATE = 'Death rate per 100 000 population';
const REQUIRED = ['Country Name', 'Year', 'Sex', 'Age Group', 'Number', RATE];

/** The WHO Mortality Database's portal gives one cause to a file, and names it above the header. */
export const who: PublisherLayout = {
  name: 'WHO Mortality Database',
  source: 'WHO Mortality Database',
  kind: 'counted',
  matches: ({ table }) => REQUIRED.every((name) => columnNamed(table, name)),

  extract({ table, report }, _, { remarks }) {
    const [name, year, gender, age, deaths, rate] = REQUIRED.map((header) => columnNamed(table, header)!);
    const title = report.preamble
      .map((line) => /^"?Indicator Name:\s*(.*?)["\s,;]*$/i.exec(line)?.[1])
      .find(Boolean);
    const cause = columnNamed(table, 'Indicator Name') ?? title;
    if (!cause)
      remarks.set(
        'cause',
        'The lines above the header name no cause, so these are taken as deaths from all causes.',
      );
    return [
      {
        name,
        code: columnNamed(table, 'Country Code'),
        year: year!,
        age: age!,
        gender: gender!,
        cause,
        figures: { deaths, rate },
      },
    ];
  },
};
