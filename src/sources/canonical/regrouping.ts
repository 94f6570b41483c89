import { range } from 'd3-array';
import type { AgeBand } from '../../mortality/age.ts';
import { PERIOD_UNITS, type PeriodUnit, periodsIn } from '../../mortality/period.ts';
import { covers, finestTiling, shareAges } from '../../mortality/tiling.ts';

/** An age group and sex that has deaths in only some periods of its year. */
export interface PartialCell {
  band: AgeBand;
  gender: string;
  has(unit: PeriodUnit, period: number): boolean;
}

/** Whether each period that a cell lacks has its ages under other groups. `partial` are all such cells of its place and year. */
export function isRegrouped(cell: PartialCell, partial: PartialCell[], year: number): boolean {
  const { from, to } = cell.band;
  const overlapping = partial.filter(
    ({ band, gender }) => gender === cell.gender && shareAges(band, cell.band),
  );
  const isCovered = (unit: PeriodUnit, period: number): boolean => {
    const bands = finestTiling(overlapping.filter(({ has }) => has(unit, period)).map(({ band }) => band));
    return (
      bands.length > 0 &&
      covers(bands, { from: Math.min(from, bands[0]!.from), to: Math.max(to, bands.at(-1)!.to) })
    );
  };
  return PERIOD_UNITS.some((unit) =>
    range(1, periodsIn(unit, year) + 1).every((period) => cell.has(unit, period) || isCovered(unit, period)),
  );
}
