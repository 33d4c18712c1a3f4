import { realPath, withRealData } from '../support/expected.js';
import { TestLake } from '../support/lake.js';

withRealData('damaged files as they were found', () => {
  test.each([
    [
      'faults/second-header-reordered.csv',
      'select count(*), min(origin), max(origin), min(arrival_delay_min) filter (month = 4) from flights',
      [20, 'AAA', 'AAA', 60],
    ],
    [
      'faults/excel-half-swapped.xlsx',
      'select count(distinct flight_date), max(flight_date) from flights',
      [31, '2023-01-31'],
    ],
    [
      'faults/zero-filled-cancelled.csv',
      'select avg(arrival_delay_min), avg(air_time_min), avg(taxi_in_min) from flights',
      [50, 55, 5],
    ],
    [
      'faults/r-scientific.csv',
      'select min(flight_number), max(flight_number) from flights',
      ['1000', '1001'],
    ],
    ['faults/clock-times.csv', 'select count(*) from flights where departure_hhmm = 905', [20]],
    [
      'faults/excel-serial-dates.csv',
      'select count(*), min(flight_date), max(flight_date) from flights',
      [20, '2023-03-01', '2023-03-20'],
    ],
    ['faults/excel-mangled-codes.csv', 'select count(*), min(airport_code) from expo_airports', [1, 'AAA']],
    [
      'faults/excel-mangled-routes.csv',
      "select count(*), count(equipment), count(*) filter (equipment like '%+%') from routes",
      [119, 99, 0],
    ],
    [
      'faults/double-encoded-airports.xlsx',
      "select any_value(city) filter (iata = 'VDS'), count(*) filter (contains(name || city, 'Ã')) from airports",
      ['Vadsø', 0],
    ],
    [
      'faults/master-without-latest.csv main/airports.dat',
      `select string_agg(name, '; ' order by airport_code) from airport_labels where airport_code in ('ATL', 'AUS')`,
      ['Hartsfield Jackson Atlanta International Airport; Austin Bergstrom International Airport'],
    ],
  ])('%s', async (names, sql, row) => {
    const lake = new TestLake();
    expect((await lake.ingest(names.split(' ').map(realPath), {})).refused).toEqual([]);
    expect((await lake.sql(sql)).rows).toEqual([row]);
  });
});
