import { lines } from './files.js';

/** airports.dat with these codes and zones. */
export function airportsIn(zones: Record<string, string>) {
  return lines(
    ...Object.entries(zones).map(
      ([code, zone], index) =>
        `${index + 1},"${code} Field","${code}ville","Testland","${code}",\\N,10,10,100,1,"U","${zone}","airport","User"`,
    ),
  );
}
