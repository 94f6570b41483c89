import { squeezed } from '../../table/table.ts';
import { folded } from '../../vocabulary/labels.ts';
import { withoutMultiple } from './prose.ts';
import type { Role } from './role-names.ts';

/** These patterns match a `headerKey`. Where several columns fit one, the names do not settle the role. */
export const USUAL_NAMES: Record<Role, RegExp> = {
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
/** A table with countries may also name their regions, so these count only when nothing else does. */
export const LESSER_PLACES = /^(state|province|county|district|region|city|municipality)(name)?$/;

/** The first of these is taken, since a cause often comes as both a name and a code. */
export const LESSER_CAUSES =
  /^(([um]cd)?(icd(9|1[01])(codes?)?|icd\d*(sub)?chapter|icd\d*\w*causelist|injury(intent|mechanism\w*))|(underlying|multiple)?cause(ofdeath)?(group|category|code|icd\d*)?|(disease|diagnosis)(name|group)?)$/;

/** These are rarer names, and names in German, French and Spanish. They too count only when nothing else does. */
export const OTHER_NAMES: Record<Role, RegExp> = {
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

/** A column with such a name holds values, and does not say what they are. */
export const UNNAMED_VALUES =
  /^((obs|observation)?value|val|count|number|n|total|wert|anzahl|valeur|nombre|effectif|valor|numero)$/;

/** Reduces a header to the bare letters and digits that the patterns here expect. */
export const headerKey = (name: string): string => squeezed(folded(withoutMultiple(name)));

export const isNameOf = (role: Role, key: string): boolean =>
  USUAL_NAMES[role].test(key) || OTHER_NAMES[role].test(key);
