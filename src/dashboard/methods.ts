import { formatNumber } from '../format.ts';
import { CAUSE_LISTS } from '../mortality/cause-lists.ts';
import { METRICS } from '../mortality/metrics.ts';
import type { Page } from '../page/page.ts';
import agreement from './agreement.json';

const { ihme, hmd, un } = agreement;
const years = (value: number): string => `${formatNumber(value, 3)} years`;

const facts = [
  {
    value: years(un.median),
    label: `median difference from the UN, over ${formatNumber(un.cases, 0)} countries and years; ${un.declined} more get none`,
  },
  {
    value: years(un.percentile95),
    label: `95th percentile from the UN; the largest is ${formatNumber(un.largest, 1)} years, for ${un.largestCase}`,
  },
  {
    value: years(un.unrounded.percentile95),
    label: `95th percentile from the UN, for the ${formatNumber(un.unrounded.cases, 0)} that carry no note on rounded deaths`,
  },
  {
    value: years(ihme.median),
    label: `median difference from IHME, over ${formatNumber(ihme.cases, 0)} countries, years and sexes`,
  },
  { value: years(ihme.percentile95), label: '95th percentile from IHME' },
  { value: years(ihme.largest), label: `largest difference from IHME, for ${ihme.largestCase}` },
  { value: years(hmd.largest), label: `largest difference from HMD, over ${hmd.cases} years of US females` },
];

const formulas = METRICS.flatMap(({ noun, method }) => (method ? { noun, ...method } : []));

export const methods: Page<unknown> = {
  route: '/methods',
  name: 'Methods',
  section: 'Methods',
  summary: 'How each measure is worked out, where it fails, and how well it agrees with published figures.',
  template: 'methods',
  read: () => ({
    controls: [],
    problems: [],
    params: {},
    build: async () => ({
      figures: [],
      facts,
      agreement,
      methods: formulas,
      causeLists: Object.values(CAUSE_LISTS),
    }),
  }),
};
