/** Weights for the ages 0–4, 5–9 and so on. The last is for all who are older. */
// biome-ignore format: five groups to a line
export const STANDARD_POPULATIONS = {
  /** WHO World Standard 2000–2025 (Ahmad et al. 2001). */
  WHO: [
    88_569, 86_870, 85_970, 84_670, 82_171,
    79_272, 76_073, 71_475, 65_877, 60_379,
    53_681, 45_484, 37_187, 29_590, 22_092,
    15_195, 9_097, 4_398, 1_500, 400,
    50,
  ],
  /** European Standard Population (Eurostat 2013), with 90+ as one group. */
  ESP2013: [
    5000, 5500, 5500, 5500, 6000,
    6000, 6500, 7000, 7000, 7000,
    7000, 6500, 6000, 5500, 5000,
    4000, 2500, 1500, 1000,
  ],
  /** European Standard Population (Waterhouse et al. 1976). */
  ESP1976: [
    8000, 7000, 7000, 7000, 7000,
    7000, 7000, 7000, 7000, 7000,
    7000, 6000, 5000, 4000, 3000,
    2000, 1000, 1000,
  ],
  /** The 2000 US Standard Population (Day 1996, Census P25-1130). */
  US2000: [
    18_986_520, 19_919_840, 20_056_779, 19_819_518, 18_257_225,
    17_722_067, 19_511_370, 22_179_956, 22_479_229, 19_805_793,
    17_224_359, 13_307_234, 10_654_272, 9_409_940, 8_725_574,
    7_414_559, 4_900_234, 4_259_173,
  ],
};

export type StandardName = keyof typeof STANDARD_POPULATIONS;

/** Each is followed by the word "Standard" in a sentence. */
export const STANDARD_NAMES: Record<StandardName, string> = {
  WHO: 'WHO World',
  ESP2013: '2013 European',
  ESP1976: '1976 European',
  US2000: '2000 US',
};

export const STANDARD_STEP = 5;
