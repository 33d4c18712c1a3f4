/** `Origin Airport ID`, `ORIGIN_AIRPORT_ID` and R's `origin.airport.id` are one name. */
export function headerKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}
