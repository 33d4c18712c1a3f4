export const DAY_MS = 86_400_000;

/** A workbook holds a date as the days since 30 December 1899, or in its other calendar since 1 January 1904. */
export const DAYS_BEFORE_1970 = 25_569;
export const DAYS_BEFORE_1904 = 1462;
