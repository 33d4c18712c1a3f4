import { writeFile } from 'node:fs/promises';
import Papa from 'papaparse';
import readWorkbook from 'read-excel-file/node';

/** Writes each sheet that has values as a CSV file, so that a line's number is the sheet's row number. */
export async function sheetsAsCsv(
  path: string,
  newPath: () => string,
): Promise<{ name: string; path: string }[]> {
  const written = [];
  // Numbers stay as Excel wrote them, and text untrimmed: a leading space marks a known error in airlines.dat.
  for (const { sheet, data } of await readWorkbook(path, { trim: false, parseNumber: (text) => text })) {
    if (data.length === 0) continue;
    const rows = data.map((row) =>
      row.map((cell) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : cell)),
    );
    const csvPath = newPath();
    await writeFile(csvPath, Papa.unparse(rows, { newline: '\n' }));
    written.push({ name: sheet, path: csvPath });
  }
  return written;
}
