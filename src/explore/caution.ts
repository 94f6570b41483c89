/** A caution says what makes a correct answer easy to misread. */
export interface Caution {
  text: string;
  /** The short form goes into the picture, which may travel without its notes. */
  short: string;
}
