// The lists into which codes of ICD-10 can be grouped. The codes are their publishers', and the plain names are Graunt's.
import { oncePerKey } from '../once-per-key.ts';
import { codeRange, ILL_DEFINED_CODES, liesWithin, parseRanges, singleCodeIn } from './icd.ts';

export const OTHER_CAUSES = 'Other causes';
export const ILL_DEFINED = 'Ill-defined causes';

export interface CauseList {
  title: string;
  /** The codes of each entry, by its name. No two entries share a code. */
  entries: Record<string, string>;
}

export const CAUSE_LISTS = {
  'icd10-chapters': {
    title: "WHO's chapters of ICD-10",
    entries: {
      'Infectious and parasitic diseases': 'A00-B99',
      'Cancers and other neoplasms': 'C00-D48',
      'Blood and immune diseases': 'D50-D89',
      'Endocrine, nutritional and metabolic diseases': 'E00-E90',
      'Mental and behavioural disorders': 'F00-F99',
      'Nervous system diseases': 'G00-G99',
      'Eye diseases': 'H00-H59',
      'Ear diseases': 'H60-H95',
      'Circulatory diseases': 'I00-I99',
      'Respiratory diseases': 'J00-J99',
      'Digestive diseases': 'K00-K93',
      'Skin diseases': 'L00-L99',
      'Musculoskeletal diseases': 'M00-M99',
      'Genitourinary diseases': 'N00-N99',
      'Pregnancy and childbirth': 'O00-O99',
      'Perinatal conditions': 'P00-P96',
      'Congenital malformations': 'Q00-Q99',
      [ILL_DEFINED]: ILL_DEFINED_CODES,
      'Injury and poisoning': 'S00-T98',
      'External causes': 'V01-Y98',
      'Contact with health services': 'Z00-Z99',
      'COVID-19 and other special codes': 'U00-U85',
    },
  },
  nchs: {
    title: "NCHS's 52 rankable causes",
    entries: {
      'Salmonella infections': 'A01-A02',
      'Shigellosis and amoebiasis': 'A03,A06',
      'Clostridium difficile enterocolitis': 'A04.7',
      Tuberculosis: 'A16-A19',
      'Whooping cough': 'A37',
      'Scarlet fever and erysipelas': 'A38,A46',
      'Meningococcal infection': 'A39',
      Septicaemia: 'A40-A41',
      Syphilis: 'A50-A53',
      Polio: 'A80',
      'Viral encephalitis from insects and ticks': 'A83-A84,A85.2',
      Measles: 'B05',
      'Viral hepatitis': 'B15-B19',
      'HIV disease': 'B20-B24',
      Malaria: 'B50-B54',
      Cancer: 'C00-C97',
      'Benign, in situ and uncertain neoplasms': 'D00-D48',
      Anaemias: 'D50-D64',
      Diabetes: 'E10-E14',
      'Nutritional deficiencies': 'E40-E64',
      Meningitis: 'G00,G03',
      "Parkinson's disease": 'G20-G21',
      "Alzheimer's disease": 'G30',
      'Heart disease': 'I00-I09,I11,I13,I20-I51',
      'Hypertension and hypertensive kidney disease': 'I10,I12,I15',
      Stroke: 'I60-I69',
      Atherosclerosis: 'I70',
      'Aortic aneurysm and dissection': 'I71',
      'Influenza and pneumonia': 'J09-J18',
      'Acute bronchitis and bronchiolitis': 'J20-J21',
      'Chronic lower respiratory diseases': 'J40-J47',
      'Lung disease from dusts and chemicals': 'J60-J66,J68,U07.0',
      'Aspiration pneumonitis': 'J69',
      'Peptic ulcer': 'K25-K28',
      'Diseases of the appendix': 'K35-K38',
      Hernia: 'K40-K46',
      'Chronic liver disease and cirrhosis': 'K70,K73-K74',
      'Gallstones and other gallbladder disorders': 'K80-K82',
      'Kidney disease': 'N00-N07,N17-N19,N25-N27',
      'Kidney infections': 'N10-N12,N13.6,N15.1',
      'Enlarged prostate': 'N40',
      'Pelvic inflammatory diseases': 'N70-N76',
      'Pregnancy and childbirth': 'O00-O99',
      'Perinatal conditions': 'P00-P96',
      'Congenital malformations': 'Q00-Q99',
      'COVID-19': 'U07.1',
      Accidents: 'V01-X59,Y85-Y86',
      Suicide: 'U03,X60-X84,Y87.0',
      Homicide: 'U01-U02,X85-Y09,Y87.1',
      'Legal intervention': 'Y35,Y89.0',
      War: 'Y36,Y89.1',
      'Complications of medical and surgical care': 'Y40-Y84,Y88',
    },
  },
} satisfies Record<string, CauseList>;

export type CauseListName = keyof typeof CAUSE_LISTS;

const rangesOf = oncePerKey(({ entries }: CauseList) =>
  Object.entries(entries).map(([name, codes]) => ({ name, ranges: parseRanges(codes) })),
);

/** A list with no entry for the ill-defined causes has them among the others. They are then also kept apart, and never ranked. */
export const hasIllDefinedAmongOthers = (list?: CauseListName): boolean =>
  list !== undefined && !Object.hasOwn(CAUSE_LISTS[list].entries, ILL_DEFINED);

/** The causes under which a code is counted: its entry, and then any that is kept apart. A text that is no code has none. */
export function causesOfCode(text: string, list: CauseListName): string[] | undefined {
  const code = codeRange(text) ?? singleCodeIn(text);
  if (!code) return undefined;
  const entry = rangesOf(CAUSE_LISTS[list]).find(({ ranges }) => liesWithin([code], ranges));
  if (entry) return [entry.name];
  return liesWithin([code], parseRanges(ILL_DEFINED_CODES)) ? [OTHER_CAUSES, ILL_DEFINED] : [OTHER_CAUSES];
}
