// Invented figures in the publishers' weekly layouts. 2019 has 52 weeks, and 2020 has 53.

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const lines = (...rows) => `${rows.flat(3).join('\n')}\n`;

/** The rows of periods 1 to `count`, where `#` is the period's number. */
export const repeated = (count, ...rows) =>
  upTo(count).flatMap((at) => rows.map((row) => row.replace('#', at)));

export const WMD = lines(
  'iso3c,country_name,year,time,time_unit,deaths',
  repeated(12, 'BIH,Bosnia,2020,#,monthly,100.5'),
  repeated(12, 'FJI,Fiji,0,#,monthly,7'),
  repeated(4, 'KOS,Kosovo,2020,#,quarterly,30'),
  repeated(53, 'NAM,Namibia,2020,#,weekly,10'),
  repeated(9, 'NAM,Namibia,2019,#,weekly,10'),
  repeated(12, 'TRA,Transnistria,2020,#,monthly,5'),
);

export const WMD_WITHOUT_CODES = WMD.replace(/^\w+,/gm, '');

/** 1,000 person-years in each week and age group. No child dies in week 1. */
const stmfYear = (code, year, weeks, flags = '0,0,0') => [
  `${code},${year},1,b,0,10,20,30,40,100,0,0.01,0.02,0.03,0.04,0.02,${flags}`,
  repeated(weeks, `${code},${year},#,b,5,10,20,30,40,105,0.005,0.01,0.02,0.03,0.04,0.021,${flags}`).slice(1),
];

export const STMF_POOLED = lines(
  '# Weekly deaths, invented for a test',
  '# Last modified: 1 March 2021, 12:00',
  'CountryCode,Year,Week,Sex,D0_14,D15_64,D65_74,D75_84,D85p,DTotal,R0_14,R15_64,R65_74,R75_84,R85p,RTotal,Split,SplitSex,Forecast',
  stmfYear('AUS2', 2019, 52, '1,0,0'),
  stmfYear('DEUTNP', 2019, 52),
  stmfYear('DEUTNP', 2020, 53, '0,0,1'),
  ['FRATNP', 'GBRTENW', 'GBR_NIR', 'GBR_SCO', 'NZL_NP'].map((code) => stmfYear(code, 2019, 52)),
);

export const STMF_COUNTRY = lines(
  'CountryCode,Year,Week,Sex,0-14,15-64,65-74,75-84,85+,Total,0-14,15-64,65-74,75-84,85+,Total,Split,SplitSex,Forecast',
  stmfYear('DEUTNP', 2019, 52, '0,1,0'),
  stmfYear('DEUTNP', 2020, 53),
);

export const stmfInput = (code) =>
  lines(
    'PopCode,Area,Year,Week,Sex,Age,AgeInterval,Deaths,Type,Access',
    [
      ...repeated(52, '2019,#,b,0,65,2', '2019,#,b,65,+,8', '2019,#,b,TOT,.,10'),
      '2019,UNK,b,65,+,4',
      '2019,UNK,b,TOT,.,4',
      ...repeated(53, '2020,#,b,0,1,1', '2020,#,b,1,64,2', '2020,#,b,65,+,9'),
      '2020,7,b,UNK,.,3',
      '2021,1,b,TOT,.,.',
    ].map((row) => `${code},1,${row},O,O`),
  );

export const EUROSTAT_WEEKS = lines(
  [
    'sex,unit,geo\\time',
    '2020W01 ',
    '2019W99 ',
    ...upTo(52).map((at) => `2019W${String(53 - at).padStart(2, '0')} `),
  ].join('\t'),
  ['T,NR,EL', '9 p', ': ', ...upTo(52).map(() => '10 ')].join('\t'),
  ['T,NR,SE', ': ', '7 p', ...upTo(52).map(() => '20 p')].join('\t'),
  ['T,NR,UK', ': ', ': ', ': ', ...upTo(51).map(() => '30 ')].join('\t'),
);
