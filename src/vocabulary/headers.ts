// What columns are called. A name is looked up in lower case, without accents, spaces or punctuation.
import { wordList } from './labels.ts';

/** Where several columns fit one of these patterns, the names do not settle the role. */
export const USUAL_NAMES = {
  place: /^((country|location|place|area|entity|nation|countryorarea)(name)?|geo)$/,
  code: /^((country|location|place|area)(code|iso3?)|iso(alpha)?[23]?(code)?|code|alpha3)$/,
  year: /^(year|yr|calendaryear|yearofdeath|period|time|timeperiod)$/,
  age: /^((five|ten|single)year)?ages?(groups?|band|range|class|category|grp|years)?(name)?$/,
  sex: /^(sex|gender)(name)?$/,
  deaths: /^((numberof|noof|num|n|total)?deaths?(count|number)?)$/,
  rate: /^((crude|agespecific)?(death|mortality)?rates?(per[\dek]*(thousand|million|mille)?(population|people|persons|personyears|inhabitants)?|perperson(year)?)?|deathsper\d+k?(population|people|inhabitants)?|n?mx)$/,
  population: /^((total|midyear)?pop(ulation)?(size|count)?|exposures?|personyears)$/,
  cause: /^(cause(ofdeath)?(name)?)$/,
  standardized:
    /^((age(adjusted|standardi[sz]ed)|standardi[sz]ed(?=death|mortality))((death|mortality)?rates?|deaths(?=per))(per[\dk]+(population|people|persons|inhabitants)?)?|as[dm]r)$/,
};

export type NamedRole = keyof typeof USUAL_NAMES;

/** A table with countries may also name their regions, so these count only when nothing else does. */
export const LESSER_PLACES = /^(state|province|county|district|region|city|municipality)(name)?$/;

/** A column with one of these names holds the place, though the country stands beside it. */
export const LOCAL_PLACES = wordList('localunit, localunitname');

/** The first of these is taken, since a cause often comes as both a name and a code. */
export const LESSER_CAUSES =
  /^(([um]cd)?(icd(9|1[01])(codes?)?|icd\d*(sub)?chapter|icd\d*\w*causelist|injury(intent|mechanism\w*))|(underlying|multiple)?cause(ofdeath)?(group|category|code|icd\d*)?|(disease|diagnosis)(name|group)?)$/;

/** These are rarer names, and names in German, French and Spanish. They too count only when nothing else does. */
export const OTHER_NAMES: Record<NamedRole, RegExp> = {
  place:
    /^(land|staat|bundesland|gebiet|kreis|kanton|gemeinde|pays|departement|commune|territoire|pais|provincias?|municipios?|entidad|comunidad(es)?(yciudades)?autonomas?)$/,
  code: /^iso[23]c$/,
  year: /^(refdate|(berichts|sterbe|kalender)?jahr|annee(dedeces|dudeces)?|ano|anio|periodo)$/,
  age: /^(agex|alter(s(gruppen?|jahre?|klassen?))?|(groupe|classe|tranche)s?dages?|(grupos?de)?edad(es)?)$/,
  sex: /^(geschlecht|sexe|sexo)$/,
  deaths:
    /^((anzahl(der)?)?(gestorbenen?|(sterbe|todes)fae?lle)|(nombrede)?deces|(numerode)?(defunciones|muertes|fallecidos))$/,
  rate: /^(sterbe(rate|ziffer)|tauxdemortalite|tasademortalidad)$/,
  population: /^(bevoe?lkerung|einwohner|habitants|poblacion|habitantes)$/,
  cause: /^(todesursachen?|causes?dedeces|causas?(de(muerte|defuncion))?)$/,
  standardized:
    /^((alters)?standardisiertesterbe(rate|ziffer)|taux(demortalite)?standardise|tasa(demortalidad)?(estandarizada|ajustada))$/,
};

export const isNameOf = (role: NamedRole, key: string): boolean =>
  USUAL_NAMES[role].test(key) || OTHER_NAMES[role].test(key);

export const PERIOD_NAMES = {
  week: /^((iso|epi|mmwr|calendar)?week(ly|number|no)?|(kalender)?woche|semaine|semana)$/,
  month: /^(month(ly|number|no|ofdeath)?|monat|mois|mes)$/,
  quarter: /^(quarter(ly)?|qtr|quartal|trimestre)$/,
};

export const DATE_NAMES =
  /^(date|day|dateofdeath|deathdate|period|time|timeperiod|refdate|datum|sterbedatum|fecha|periodo?e?)$/;

/** What the columns of a file with a row for each death are called. */
export const RECORD_NAMES = {
  deathDate:
    /^((date|dt|day)(of)?death|death(date|dt|day)|dod|died(on)?|datedied|(sterbe|todes)(datum|tag)|date(de|du)?deces|fecha(de)?(def|defuncion|muerte|fallecimiento)|(dt|data(do|de)?)obito)$/,
  deathYear: /^(dod|death)(yr|year)$/,
  deathMonth: /^(dod|death)(mo|mon|month)$/,
  deathDay: /^dod(dy|day)$/,
  birthDate:
    /^((date|dt|day|year)(of)?birth|birth(date|dt|day|year)?|[dy]ob|born(on)?|geburts(datum|jahr)|date(de)?naiss(ance)?|fecha(de)?nac(imiento)?|(dt|data(de)?)nasc(imento)?)$/,
  age: /^(age(in)?(completed)?(years|yrs)|ageatdeath\w*|deathage|decedentage)$/,
  ageUnit: /^(age(units?|type)|units?(of)?age|(unidad|tipo)(de)?edad)$/,
  underlying: /underlying|^uc(o?d)|^acmeuc|^causabas|grundleiden/,
  cause: /icd|cause|causa|^ci[dem]|^cod(e)?$|diag/,
  residence: /^(?!.*(code|id|status)$)\w*(residenc|wohnort)|^res(county|district|region|state|city)$/,
  personalName: /^((full|first|last|given|family|sur|fore|decedent|patient|[fl])name)$/,
  /** These tell one person from another, and may look like codes. */
  person:
    /^((full|first|last|given|family|sur|fore|decedent|patient)?names?|\w*id|\w*(post|zip)\w*code|ssn|nhsn\w+|certificate\w*|address)$/,
};

/** A column with such a name holds values, and does not say what they are. */
export const UNNAMED_VALUES =
  /^((obs|observation)?value|val|count|number|n|total|wert|anzahl|valeur|nombre|effectif|valor|numero)$/;

/** Further names of a column whose values are not named. */
export const FURTHER_VALUES = wordList('cuenta, indhold, hodnota, waarde, valore, antal');

/** Add new names here. They are tried only on a table that the names above leave unsettled, so they change no other. */
export const FURTHER_NAMES = {
  place: wordList(
    `jurisdiction, jurisdictionofoccurrence, geography, geographyname, localauthority, localauthorityname, council,
    councilarea, healthboard, borough, town, territory, prefecture, canton, residencestate, stateofresidence,
    residencecounty, occurrencestate, comuna, departamento, estado, uf, regiao, regione, comune, regio, regios,
    provincie, gemeente, kommun, kommune, fylke, negeri, ort, featurename, nomecomune, provres, regionregion`,
  ),
  code: wordList('fips, fipscode, countyfips, statefips, geoid'),
  year: wordList(
    `cy, years, deathyear, registrationyear, yearofregistration, referenceyear, refyear, jaar, anno, ar, aar,
    vuosi, rok, tahun, anodoobito, timeperiodtimeperiod`,
  ),
  age: wordList(
    'ageatdeath, leeftijd, leeftijdsgroep, idade, faixaetaria, eta, classedieta, alder, umur, grupedad, vek, vektxt',
  ),
  sex: wordList('geslacht, sesso, kon, kjonn, sukupuoli, jantina, cdsex, pohlavi'),
  deaths: wordList(
    `alldeaths, registereddeaths, observeddeaths, deathstotal, countofdeaths, overledenen, sterfgevallen, obitos,
    mortes, decessi, morti, doda, dode, kematian, msnumdeath`,
  ),
  rate: wordList('taxademortalidade, tassodimortalita'),
  population: wordList('populationestimate, residents, populacao, popolazione, bevolking, folkmangd'),
  cause: wordList('doodsoorzaak, doodsoorzaken, causadamorte, causadimorte'),
  standardized: wordList('easr, asrper100000'),
  date: wordList(
    'perioden, data, dato, tarikh, dateofoccurrence, dateofregistration, tid, datecode, startdate',
  ),
  week: wordList('settimana, vecka, uke, uge, weeknr, weeknum, tyden'),
  month: wordList('maand, mese, manad, maned, bulan'),
  day: wordList('day, dayofmonth, dia, tag, jour, giorno, dag'),
};

/** A header with one of these words in it may have the role. Explore takes the first that fits. */
export const HEADER_WORDS = {
  unit: wordList('unit, units, uom, measure, metric, indicator, element, freq, frequency'),
  sex: wordList('sex, sexe, sexo, gender, geschlecht'),
  age: wordList('age, ages, agegroup, âge, alter, edad'),
  cause: wordList('cause, causes'),
  period: wordList('week, month, quarter, time'),
  place: wordList('location, entity, country, region, place, state, geo, area, continent'),
};

/** A header with one of these words names something that divides the people. */
export const GROUP_WORDS = wordList(
  `race, ethnic, ethnicity, hispanic, education, marital, occupation, urban, urbanization, rural, nationality,
  citizenship, birth, religion, deprivation, quintile, decile, imd, simd, income, indigenous, raca, etnia`,
);

/** A header with one of these words is about the table's upkeep or its units, and says nothing of whose deaths it has. */
export const BOOKKEEPING_WORDS = [
  ...HEADER_WORDS.unit,
  ...wordList(
    `code, id, key, iso, dguid, vector, coordinate, scalar, scale, decimals, symbol, terminated, flag, flags, status,
    note, notes, footnote, footnotes, remark, remarks, comment, comments, source, sources, version, update,
    updated, published, extracted, dataflow, structure, action, characteristics, statistic, statistics, series,
    variable, variant, continent, einheit, quelle, unite, unidad, fuente`,
  ),
];

/** `causeCode`, `cause_code` and `Cause code 2` have the same two words. */
export const wordsInName = (name: string): string[] =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? [];

export const hasWordIn = (name: string, words: string[]): boolean =>
  wordsInName(name.replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')).some((word) => words.includes(word));

/** A header with one of these words says what the values of its rows are. */
export const DESCRIBING_WORDS = wordList(
  'indicator, measure, series, variable, statistic, statistics, characteristics',
);

const PLAIN_WORDS = wordList(
  `all, and, annual, by, cause, causes, count, crude, death, deaths, mortality, monthly, no, number, occurring, of, per,
  persons, population, quarterly, rate, rates, registered, total, value, weekly, age, sex, adjusted, at,
  estimated, estimates, from, group, groups, in, month, occurrence, people, specific, standardised, standardized, the, week, year`,
);

/** Whether a description of values has no word that could confine them, as `Infant deaths` has. */
export const saysOnlyDeaths = (text: string): boolean =>
  !/\p{Ll}/u.test(text) || wordsInName(text).every((word) => PLAIN_WORDS.includes(word));
