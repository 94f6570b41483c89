import { readFileSync } from 'node:fs';
import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { made } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

const EVERYONE = { gender: 'Both', age_group: 'All ages' };

describeWith('real data', 'real weeks and months', () => {
  test('the World Mortality Dataset keeps each country in its own unit', async () => {
    const dated = readFileSync(realFile('weekly/world_mortality.csv'), 'utf8').replace(
      /^FJI,Fiji,0,.*\n/gm,
      '',
    );
    const { data } = await made(dated, { columns: { age: '', sex: '' } });
    const all = await data.deathsByPeriod(EVERYONE);
    const of = (code) => all.find(({ country_code }) => country_code === code);
    expect(all).toHaveLength(127);
    expect([of('USA').unit, of('ALB').unit]).toEqual(['week', 'month']);
    expect(sum(of('USA').deaths.filter((_, at) => of('USA').year[at] === 2020))).toBeCloseTo(3_433_842, 0);
  });
});
