// The small stores and the folder on which an upgrade is tested, and what is asked of them.
import { getJson } from './answers.ts';

const TIDY = 'Country,Year,Age,Sex,Deaths';

export const FILES = {
  'a-totals.csv': 'country,year,deaths\nAustria,2020,900\nAustria,2021,910\n',
  'b-peru.csv': `${TIDY},Population\nPeru,2019,All,Male,30,2000\nPeru,2019,All,Female,10,3000\n`,
  'c-chile.csv': `${TIDY},Population\nChile,2019,All,Male,20,4000\nChile,2019,All,Female,25,5000\n`,
  'other-header.csv': 'Location,Year,Age,Sex,Deaths,Rate per 1000\nChad,2019,All,Both,70,14\n',
  'wide.csv': 'Country,Age,Sex,Deaths 2020,Deaths 2021\nNorway,0-64,Both,60,61\nNorway,65+,Both,320,330\n',
  'died.csv': `${TIDY}\n${[0, 1, 5, 10].map((age) => `Mali,2018,${age},Both,${age + 3}\n`).join('')}`,
  'alive.csv': `Country,Year,Age,Sex,Population\n${[0, 1, 5, 10].map((age) => `Mali,2018,${age},Both,1000\n`).join('')}`,
  'mapped.csv': 'Wo;Wann;Alter;Wer;Wert\nFiji;2017;All;Both;1,5\n',
  'plain.csv': 'name,colour\nAda,red\nBo,blue\n',
};

type FileName = keyof typeof FILES;

/** Each is one upload, with its fields. */
export const UPLOADS: [FileName[], Record<string, string>?][] = [
  [['a-totals.csv']],
  [['wide.csv']],
  [['b-peru.csv', 'other-header.csv']],
  [['died.csv', 'alive.csv']],
  [
    ['mapped.csv'],
    {
      decimal: 'comma',
      column_place: 'Wo',
      column_year: 'Wann',
      column_age: 'Alter',
      column_sex: 'Wer',
      column_rate: 'Wert',
      rate_per: '1000',
    },
  ],
  [['plain.csv']],
];

export const FOLDER: FileName[] = ['a-totals.csv', 'b-peru.csv', 'c-chile.csv', 'plain.csv'];

type Row = Record<string, unknown>;

/** By address, the rows that a site gives for each of its own data sets and for none, or null where it refuses. */
export async function answersOf(url: string): Promise<Record<string, Row[] | null>> {
  const { datasets } = await getJson<{ datasets: { id: string; origin: string }[] }>(`${url}/datasets.json`);
  const ids = datasets.filter(({ origin }) => origin !== 'built in').map(({ id }) => id);
  const answers: Record<string, Row[] | null> = {};
  for (const route of ['/oneAnalysis', '/allAnalysis', '/explore'])
    for (const query of ['', ...ids.map((id) => `?dataset=${id}`)]) {
      const { rows = null } = await (await fetch(`${url}${route}.json${query}`)).json();
      answers[`${route}.json${query}`] = rows;
    }
  return answers;
}
