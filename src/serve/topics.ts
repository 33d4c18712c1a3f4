// What the page of an airport, a carrier or a route asks of the reports.

import type { Chart } from '../reports/chart.js';
import type { Given } from './answers.js';
import type { Traffic } from './directory.js';

/** One report's answer, as a picture, a table or both. */
export interface Panel {
  report: string;
  given?: Given;
  chart?: Chart;
  /** The table's columns. Beside a map a row is a route, with its `key`, its `name` and the city it goes `to`. */
  columns?: string[];
  caption?: string;
}

/** Panels on one kind of traffic, with the large figures that sum it up: columns of `summary` by `all`. */
export interface View {
  traffic?: Traffic;
  panels: Panel[];
  summary?: { report: string; figures: Record<string, string> };
}

/** It shows the first of its views that has rows. */
export interface Topic {
  title: string;
  views: View[];
}

export type Kind = 'airport' | 'carrier' | 'route';

const MAP_ROUTES = '300';
const ROUTE_LINES = { type: 'lines', label: 'origin', to: 'dest' } as const;

function trend(report: string, value: string, caption: string, by = 'month'): Panel {
  return { report, given: { by }, chart: { type: 'trend', label: 'key', value, caption } };
}

function routes(kind: Kind): Topic {
  const view = (traffic: Traffic, report: string, value: string, share: string, caption: string): View => ({
    traffic,
    panels: [
      {
        report,
        given: { by: 'route', top: MAP_ROUTES },
        chart: { ...ROUTE_LINES, value, caption },
        columns: ['key', ...(kind === 'airport' ? ['to'] : []), value, share],
      },
    ],
  });
  return {
    title: kind === 'airport' ? 'Destinations' : 'Routes',
    views: [
      view('flights', 'punctuality', 'flights', 'on_time_pct', 'Scheduled flights'),
      view('segments', 'traffic', 'passengers', 'load_factor_pct', 'Passengers'),
    ],
  };
}

function punctuality(kind: Kind): Topic {
  const [by, caption] = kind === 'carrier' ? ['origin', 'Its busiest airports'] : ['carrier', 'Carriers'];
  const flights = kind === 'airport' ? 'scheduled departures' : 'scheduled flights';
  const view: View = {
    traffic: 'flights',
    summary: {
      report: 'punctuality',
      figures: { flights, on_time_pct: 'arrived on time', cancelled_pct: 'cancelled' },
    },
    panels: [
      trend('punctuality', 'on_time_pct', 'Flights on time, month by month (%)'),
      { report: 'punctuality', given: { by }, columns: ['key', 'name', 'flights', 'on_time_pct'], caption },
    ],
  };
  return { title: 'Punctuality', views: [view] };
}

const COLUMNS = { type: 'columns', value: 'on_time_pct', weight: 'flights' } as const;

const BEST_HOURS: Topic = {
  title: 'Best hours',
  views: [
    {
      traffic: 'flights',
      panels: [
        {
          report: 'best-time-to-fly',
          chart: { ...COLUMNS, label: 'key', caption: 'Flights on time, by hour of departure (%)' },
        },
        {
          report: 'best-time-to-fly',
          given: { by: 'weekday' },
          chart: { ...COLUMNS, label: 'name', caption: 'Flights on time, by day of the week (%)' },
        },
      ],
    },
  ],
};

function traffic(kind: Kind): Topic {
  const [by, caption] = kind === 'carrier' ? ['origin', 'Its busiest airports'] : ['carrier', 'Carriers'];
  const view: View = {
    traffic: 'segments',
    summary: {
      report: 'traffic',
      figures: {
        passengers:
          kind === 'airport'
            ? 'departing passengers on US routes'
            : kind === 'carrier'
              ? 'passengers on US routes'
              : 'passengers',
      },
    },
    panels: [
      trend('traffic', 'passengers', 'Passengers, month by month'),
      { report: 'traffic', given: { by }, columns: ['key', 'name', 'passengers', 'share_pct'], caption },
    ],
  };
  return { title: 'Traffic', views: [view] };
}

function fares(kind: Kind): Topic {
  const [by, caption] = {
    airport: ['dest', 'Destinations'],
    carrier: ['route', 'Its busiest routes'],
    route: ['carrier', 'Carriers'],
  }[kind] as [string, string];
  const ofTickets: View = {
    traffic: 'fares',
    summary: { report: 'fares', figures: { avg_fare_usd: 'average fare, one way' } },
    panels: [
      trend('fares', 'avg_fare_usd', 'Average fare, quarter by quarter ($)', 'quarter'),
      {
        report: 'fares',
        given: { by },
        columns: ['key', ...(by === 'route' ? [] : ['name']), 'passengers', 'avg_fare_usd'],
        caption,
      },
    ],
  };
  const ofCities: View = {
    panels: [
      {
        report: 'city-fares',
        given: { by: 'quarter', quarter: 'all' },
        chart: {
          type: 'trend',
          label: 'quarter',
          value: 'avg_fare_usd',
          caption: "Average fare in DOT's city pairs, all quarters ($)",
        },
      },
      {
        report: 'city-fares',
        columns: ['city_1', 'city_2', 'passengers_per_day', 'avg_fare_usd'],
        caption: 'City pairs',
      },
    ],
  };
  return { title: 'Fares', views: kind === 'carrier' ? [ofTickets] : [ofTickets, ofCities] };
}

function network(kind: Kind): Topic {
  const caption = 'As OpenFlights lists it, which is years out of date';
  const panel: Panel =
    kind === 'route'
      ? {
          report: 'find-routes',
          columns: ['airline_code', 'airline', 'codeshare', 'stops', 'aircraft'],
          caption,
        }
      : {
          report: 'find-routes',
          chart: { ...ROUTE_LINES, caption },
          columns: ['key', kind === 'airport' ? 'to' : 'name'],
        };
  const trip: Panel = {
    report: 'trip',
    columns: ['leg', 'origin', 'dest', 'dest_city', 'km', 'airline_names'],
    caption: 'OpenFlights has no non-stop route. Its trip with the fewest flights',
  };
  const panels = kind === 'route' ? [panel, trip] : [panel];
  return { title: 'Route network', views: panels.map((one) => ({ traffic: 'routes', panels: [one] })) };
}

export function topicsOf(kind: Kind): Topic[] {
  const common = [punctuality(kind), BEST_HOURS, traffic(kind), fares(kind), network(kind)];
  return kind === 'route' ? common : [routes(kind), ...common];
}
