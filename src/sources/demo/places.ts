import { countryNameOf } from '../../mortality/countries.ts';

export interface Place {
  code: string;
  name: string;
}

const COUNTRY_CODES = `
  AFG AGO ALB AND ARE ARG ARM ATG AUS AUT AZE BDI BEL BEN BFA BGD BGR BHR BHS BIH BLR BLZ BOL BRA BRB BRN
  BTN BWA CAF CAN CHE CHL CHN CIV CMR COD COG COL COM CPV CRI CUB CYP CZE DEU DJI DMA DNK DOM DZA ECU EGY
  ERI ESP EST ETH FIN FJI FRA FSM GAB GBR GEO GHA GIN GMB GNB GNQ GRC GRD GTM GUY HND HRV HTI HUN IDN IND
  IRL IRN IRQ ISL ISR ITA JAM JOR JPN KAZ KEN KGZ KHM KIR KOR KWT LAO LBN LBR LBY LCA LKA LSO LTU LUX LVA
  MAR MDA MDG MDV MEX MHL MKD MLI MLT MMR MNE MNG MOZ MRT MUS MWI MYS NAM NER NGA NIC NLD NOR NPL NZL OMN
  PAK PAN PER PHL PNG POL PRK PRT PRY PSE QAT ROU RUS RWA SAU SDN SEN SGP SLB SLE SLV SOM SRB STP SUR SVK
  SVN SWE SWZ SYC SYR TCD TGO THA TJK TKM TLS TON TTO TUN TUR TWN TZA UGA UKR URY USA UZB VCT VEN VNM VUT
  WSM YEM ZAF ZMB ZWE
`
  .trim()
  .split(/\s+/);

export const COUNTRY_COUNT = COUNTRY_CODES.length;

/** These names replace the library's where its first name is a long formal one, or its short one is shared by two countries. */
const SHORT_NAMES: Record<string, string> = {
  BRN: 'Brunei',
  CHN: 'China',
  COG: 'Congo',
  FSM: 'Micronesia',
  GMB: 'Gambia',
  IRN: 'Iran',
  LAO: 'Laos',
  MDA: 'Moldova',
  MKD: 'North Macedonia',
  PSE: 'Palestine',
  RUS: 'Russia',
  SYR: 'Syria',
  TWN: 'Taiwan',
  TZA: 'Tanzania',
  USA: 'United States',
};

export const countryOf = (code: string): Place => ({ code, name: SHORT_NAMES[code] ?? countryNameOf(code)! });

/** The real countries first, then invented places whose codes no country can have. */
export function demoPlaces(count: number): Place[] {
  return Array.from({ length: count }, (_, index) => {
    const code = COUNTRY_CODES[index];
    if (code) return countryOf(code);
    const serial = String(index - COUNTRY_COUNT + 1).padStart(5, '0');
    return { code: `X${serial}`, name: `Synthetic place ${serial}` };
  });
}
