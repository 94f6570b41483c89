import { wpp as layout } from '../wpp.ts';
import type { Source } from './source.ts';

export const wpp: Source = {
  id: 'wpp',
  name: 'UN World Population Prospects 2024',
  shortName: "the UN's data",
  covers: 'Deaths and population of 237 countries and areas, 1950 to 2023, by sex and single year of age',
  citation: 'United Nations, World Population Prospects 2024',
  licence: 'CC BY 3.0 IGO',
  units: 'thousands of people',
  kind: 'estimated',
  layout,
  homepage: 'https://population.un.org/wpp/',
  folder: 'https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES/',
  files: [
    {
      name: 'WPP2024_DeathsBySingleAgeSex_Medium_1950-2023.csv.gz',
      bytes: 45_178_348,
      checksum: { algorithm: 'md5', hex: '579204084d4bb2c8acb520eeff1e7a47' },
      columns: ['DeathMale', 'DeathFemale', 'DeathTotal'],
    },
    {
      name: 'WPP2024_PopulationBySingleAgeSex_Medium_1950-2023.csv.gz',
      bytes: 62_082_217,
      unpackedBytes: 418e6,
      checksum: {
        algorithm: 'sha256',
        hex: 'f84c75789ccbd385122ad19bac70026d6306878442afbaa24e8e50a23b4bee2f',
      },
      columns: ['PopMale', 'PopFemale', 'PopTotal'],
    },
  ],
  // The benchmark `wpp` measures the peak. Tables take more while they are read than once they are finished.
  memory: { peakMb: 1350, tablesMb: 440 },
  // A server that calls a .gz file gzip-encoded has it unpacked on the way.
  maxBytes: 600e6,
};
