// The package has no types. These are the parts in use.
declare module 'jstat' {
  const jStat: Record<
    'chisquare' | 'studentt',
    { inv(probability: number, degreesOfFreedom: number): number }
  > & {
    normal: { inv(probability: number, mean: number, deviation: number): number };
    ibeta(x: number, a: number, b: number): number;
  };
  export default jStat;
}
