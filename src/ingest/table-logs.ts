/** The folder of such a table keeps the rows of its earlier versions too, and only its log tells them apart. */
const TABLE_LOGS = new Map([
  ['_delta_log', 'Delta Lake'],
  ['.hoodie', 'Hudi'],
]);

export function isTableLog(name: string): boolean {
  return TABLE_LOGS.has(name);
}

/** The reason to refuse a table, if one of these names in or below its folder is that of a log. */
export function whyLogged(names: string[]): string | undefined {
  const format = TABLE_LOGS.get(names.find(isTableLog) ?? '');
  return (
    format &&
    `it belongs to a ${format} table, which keeps rows that were deleted. Write the table out as plain Parquet or CSV.`
  );
}
