import { wmd as layout } from '../wmd.ts';
import type { Source } from './source.ts';

export const wmd: Source = {
  id: 'wmd',
  name: 'World Mortality Dataset',
  shortName: 'the weekly deaths',
  covers: 'Weekly or monthly deaths of 127 countries and territories, 2015 to 2024, for excess deaths',
  citation: 'Karlinsky and Kobak (2021), World Mortality Dataset, https://doi.org/10.7554/eLife.69336',
  licence: 'MIT',
  units: 'deaths of all ages and both sexes',
  kind: 'counted',
  layout,
  homepage: 'https://github.com/akarlinsky/world_mortality',
  folder: 'https://github.com/akarlinsky/world_mortality/raw/main/',
  files: [{ name: 'world_mortality.csv', bytes: 1_125_760 }],
  maxBytes: 32e6,
};
