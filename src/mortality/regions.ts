import { codeOfM49, M49_AREAS, sortedWords, WORLD } from './countries.ts';

/** The world, or one of the UN's M49 regions. */
export interface Region {
  code: string;
  name: string;
  /** The code of the region that holds it. */
  parent?: string;
  countries: string[];
}

/** Empty, or counted with another country. Without them, M49's areas are the 237 of the UN's population figures. */
const UNREPORTED = 'ALA ATA ATF BVT CCK CXR HMD IOT NFK PCN SGS SJM UMI'.split(' ');

const countriesIn = (region: string): string[] =>
  M49_AREAS.filter(({ parent }) => parent === region).flatMap(({ code, iso3166 }) =>
    iso3166 ? (UNREPORTED.includes(iso3166) ? [] : iso3166) : countriesIn(code),
  );

/** The world first. */
export const REGIONS: Region[] = M49_AREAS.filter(({ iso3166 }) => !iso3166).map(
  ({ code, name, parent }) => ({
    code: codeOfM49(Number(code))!,
    name,
    parent: codeOfM49(Number(parent)),
    countries: countriesIn(code),
  }),
);

const BY_NAME = new Map(REGIONS.map((region) => [sortedWords(region.name), region]));

/** The region that M49 calls so. Another publisher may mean other countries by the same name. */
export function regionNamed(name: string): Region | undefined {
  const key = sortedWords(name.replace(/\(UN( M49)?\)$/, ''));
  return BY_NAME.get(key === 'global' ? sortedWords(WORLD) : key);
}
