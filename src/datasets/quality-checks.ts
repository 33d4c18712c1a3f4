/** Something that `airlake status` looks for in a dataset's table. */
export interface RowCheck {
  finding: string;
  /** The look-up that the check is against; without it every row would be a finding. */
  against?: string;
  /** Rows of `example` and `n`, the number of the table's rows that have it. */
  sql: string;
  /** What to do. With it, the finding is also told when a look-up is loaded. */
  advice?: string;
}

/** A table that is kept by period is also checked for missing and unusually small periods. */
export interface Quality {
  checks?: RowCheck[];
  /** Reports add up its years, so a year that lacks its first or last months is a finding. */
  wholeYears?: boolean;
  /** A date column in which every day of a month is expected. */
  everyDayIn?: string;
}

export function unknownAirports(table: string): RowCheck {
  return {
    finding: 'rows with an airport that no look-up has',
    against: 'airport_labels',
    sql: `
      select if(a.airport_code is null, t.origin, t.dest) as example, sum(t.n) as n
      from (select origin, dest, count(*) as n from ${table} group by origin, dest) as t
      left join airport_labels as a on a.airport_code = t.origin
      left join airport_labels as b on b.airport_code = t.dest
      where a.airport_code is null or b.airport_code is null group by 1`,
  };
}

export function unknownCarriers(table: string): RowCheck {
  return {
    finding: 'rows with a carrier that no look-up has',
    against: 'carrier_labels',
    sql: `
      select coalesce(t.carrier_code, '(none)') as example, t.n
      from (select carrier_code, count(*) as n from ${table} group by carrier_code) as t
      left join carrier_labels as c on c.carrier_code = t.carrier_code where c.carrier_code is null`,
  };
}
