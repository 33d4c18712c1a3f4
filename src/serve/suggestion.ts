/** One line of the list under a field, as the page's script gets it. */
export interface Suggestion {
  /** What goes into the field. */
  value: string;
  code?: string;
  name: string;
  detail?: string;
  /** A page to go to instead. */
  href?: string;
}
