export type ThemeName = 'light' | 'dark';

export interface Theme {
  paper: string;
  ink: string;
  muted: string;
  grid: string;
  warning: string;
  /** These follow Okabe and Ito's colour-blind-safe set, shifted so that a label in each is readable on the background. */
  series: string[];
  /** Each ramp has seven steps, low to high. The high end stands out from the background, as does the low end of `diverging`. */
  ramps: Record<'cool' | 'warm' | 'diverging', string[]>;
  noData: string;
  /**
   * Heat maps use these. `log` runs one way in lightness, fastest at the rates of adults. `diverging` runs from blue to
   * red, and avoids the background's colour.
   */
  heat: { log: string[]; diverging: string[]; zero: string };
}

/** `paper` must match the page's background in public/styles/base.css. */
export const THEMES: Record<ThemeName, Theme> = {
  light: {
    paper: '#ffffff',
    ink: '#1c2530',
    muted: '#5a6572',
    grid: '#e4e7eb',
    warning: '#a83a0a',
    series: ['#21609b', '#c4501b', '#00805f', '#a8508f', '#a07400', '#3a93c4', '#434a54', '#7a1f3d'],
    ramps: {
      cool: ['#f1eeb0', '#c3e2ad', '#86cbb4', '#4aadbd', '#2b84b4', '#24599b', '#1b2f6b'],
      warm: ['#fbeaa9', '#f9cb74', '#f5a250', '#e97438', '#cb462c', '#9c2230', '#5f1029'],
      diverging: ['#24599b', '#5b9bcb', '#b3d4e8', '#f6f0dc', '#f7bf94', '#e0713f', '#9c2230'],
    },
    noData: '#d3d6da',
    heat: {
      log: [
        '#fffbd8',
        '#fdf3b0',
        '#fde577',
        '#fab23c',
        '#dc4a48',
        '#86217f',
        '#46237f',
        '#221e5a',
        '#0b0e26',
      ],
      diverging: ['#123f7a', '#3279b8', '#9cc6e4', '#f6f2e8', '#f6b686', '#d55a32', '#7d1420'],
      zero: '#8f989f',
    },
  },
  dark: {
    paper: '#14181e',
    ink: '#e9edf2',
    muted: '#a3aebb',
    grid: '#2c333d',
    warning: '#ffab7a',
    series: ['#62a3e0', '#f08a52', '#35bf98', '#dc8fc5', '#e3bd45', '#a5dcf5', '#c4cad2', '#e8657f'],
    ramps: {
      cool: ['#33378a', '#2f5fa8', '#2b86b4', '#3fabb4', '#76c9aa', '#b6e1a4', '#f3f1b2'],
      warm: ['#6a1f4d', '#9c2a4a', '#c9463c', '#e77337', '#f5a04c', '#f9cb74', '#fcefb4'],
      diverging: ['#8fcdf5', '#4a96d1', '#2d5f8f', '#6b675c', '#9a5230', '#dd7a3c', '#fcb983'],
    },
    noData: '#3d444e',
    heat: {
      log: [
        '#1c1a48',
        '#27206a',
        '#40238a',
        '#7c2590',
        '#d94c55',
        '#f9a63a',
        '#fbd862',
        '#fdefa4',
        '#fffde6',
      ],
      diverging: ['#c2e4fb', '#529fdc', '#27527f', '#25272b', '#7f3f26', '#e2763c', '#ffd6a8'],
      zero: '#7b848c',
    },
  },
};

/** A chosen bar is green, which stands out from both the blue of deaths and the orange of rates. */
export const markColor = (theme: Theme): string => seriesColor(theme, 2);

export function seriesColor(theme: Theme, index: number): string {
  return theme.series[index % theme.series.length]!;
}
