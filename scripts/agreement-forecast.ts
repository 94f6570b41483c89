// Back-tests of the forecast, from many years and for many horizons. They also derive the constants of its bands.
import { join } from 'node:path';
import { mean, median, quantile, range } from 'd3-array';
import { DEFAULT_YEARS, forecastOf } from '../src/dashboard/forecast/model.ts';
import { sourceFiles } from '../src/datasets/inputs.ts';
import { loadDatasets } from '../src/datasets/load.ts';
import { type Banded, ERROR_QUANTILES, type Quantity, ratesAt } from '../src/demography/forecast-bands.ts';
import { ALL_AGES } from '../src/mortality/age.ts';
import { LIFE_EXPECTANCY } from '../src/mortality/metrics.ts';
import { ALL_CAUSES } from '../src/mortality/observation.ts';
import type { Workers } from '../src/pool/pool.ts';

const HORIZONS = [1, 5, 10, 20, 30, 50];
/** The constants come from forecasts for the years up to this one, and are tested on those for later years. */
const LAST_FITTED = 1999;

/** One forecast beside its outcome. */
interface Trial {
  quantity: Quantity;
  from: number;
  ahead: number;
  /** The outcome's distance from the forecast, and the half-width of the 95% band, in years or in log rates. */
  error: number;
  margin: number;
  /** For life expectancy, the error of a guess of no change. */
  unchanged?: number;
}

function trialOf(
  { value, upper }: Banded,
  outcome: number,
  scale: (value: number) => number = Number,
): Pick<Trial, 'error' | 'margin'> {
  return { error: Math.abs(scale(outcome) - scale(value)), margin: scale(upper) - scale(value) };
}

/** The page's own forecast, on its default span of years, for each country and sex of some files. */
async function trialsOn(files: string[], ends: number[], workers: Workers): Promise<Trial[]> {
  const data = await (await loadDatasets(sourceFiles(files), { workers }))[0]!.mortality!();
  const { places, years, genders } = data.catalog;
  const trials: Trial[] = [];
  for (const { code } of places.filter(({ kind }) => kind === 'country'))
    for (const gender of genders) {
      const rows = await data.measure(LIFE_EXPECTANCY, { places: [code], genders: [gender] }, ALL_AGES);
      const cells = await data.ageByYear({ country_code: code, gender, cause: ALL_CAUSES }, years);
      for (const from of ends) {
        const observed = rows.filter(({ year }) => year > from - DEFAULT_YEARS && year <= from);
        const forecast = forecastOf(
          { cells, gender, observed },
          Math.min(HORIZONS.at(-1)!, years.at(-1)! - from),
        );
        if (typeof forecast === 'number') continue;
        for (const { year, lifeExpectancy, rates } of forecast.ahead) {
          const [ahead, outcome] = [year - from, rows.find((row) => row.year === year)?.value];
          if (!HORIZONS.includes(ahead) || outcome == null) continue;
          const unchanged = Math.abs(outcome - forecast.start.value!);
          trials.push({
            quantity: 'life expectancy',
            from,
            ahead,
            unchanged,
            ...trialOf(lifeExpectancy, outcome),
          });
          // The open group may be pooled, and a rate of zero has no logarithm.
          for (const [at, band] of rates.slice(0, -1).entries()) {
            const rate = cells.rate[cells.years.indexOf(year)]![at]!;
            if (rate > 0)
              trials.push({
                from,
                ahead,
                quantity: ratesAt(forecast.bands[at]!.from),
                ...trialOf(band, rate, Math.log),
              });
          }
        }
      }
    }
  return trials;
}

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

const QUANTITIES = Object.keys(ERROR_QUANTILES) as Quantity[];

const inScales = ({ error, margin, quantity }: Trial): number =>
  (error * ERROR_QUANTILES[quantity][95]) / margin;

function derived(trials: Trial[]): Record<80 | 95, number> {
  const errors = trials.filter(({ from, ahead }) => from + ahead <= LAST_FITTED).map(inScales);
  return { 80: rounded(quantile(errors, 0.8)!, 3), 95: rounded(quantile(errors, 0.95)!, 3) };
}

/** In per cent. */
function coverage(trials: Trial[]): Record<'cases' | 'held80' | 'held95', number> {
  const held = (level: 80 | 95): number =>
    rounded(mean(trials, (one) => 100 * Number(inScales(one) <= ERROR_QUANTILES[one.quantity][level]))!, 1);
  return { cases: trials.length, held80: held(80), held95: held(95) };
}

function byHorizon(trials: Trial[]): object[] {
  return HORIZONS.map((years) => {
    const all = trials.filter(({ ahead }) => ahead === years);
    const own = all.filter(({ quantity }) => quantity === 'life expectancy');
    const middle = (read: (trial: Trial) => number): number => rounded(median(own, read)!, 1);
    return {
      years,
      ...coverage(own),
      width: middle(({ margin }) => 2 * margin),
      error: middle(({ error }) => error),
      unchanged: middle(({ unchanged }) => unchanged!),
      rates: coverage(all.filter(({ quantity }) => quantity !== 'life expectancy')),
    };
  });
}

/** On the UN's figures as Our World in Data has them, and on Norway's counts, which gave none of the constants. */
export async function forecastAgreement(folder: string, workers: Workers) {
  const filesOf = (names: string[]): string[] => names.map((name) => join(folder, name));
  const un = await trialsOn(
    filesOf(['owid/deaths-by-age.csv', 'owid/population-by-age.csv']),
    range(1970, 2023, 3),
    workers,
  );
  const norway = await trialsOn(
    filesOf(['hmd/norway-Deaths_1x1.txt', 'hmd/norway-Population.txt']),
    range(1870, 2023, 3),
    workers,
  );
  const bands = QUANTITIES.map((quantity) => {
    const own = un.filter((one) => one.quantity === quantity);
    const tested = own.filter(({ from, ahead }) => from > LAST_FITTED && ahead === 10);
    return { quantity, quantiles: derived(own), ...coverage(tested) };
  });
  return {
    bands,
    un: byHorizon(un.filter(({ from, ahead }) => from + ahead > LAST_FITTED)),
    norway: byHorizon(norway),
  };
}
