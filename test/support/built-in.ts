/** The ids of the data sets that come with Graunt, in the order in which they are listed. */
export const BUILT_IN = ['demo', 'demo_yearly', 'demo_weekly', 'demo_causes', 'demo_districts', 'iris'];
