import { bind } from '../reports/bind.js';
import type { ParameterType } from '../reports/parameter-types.js';
import { defaultPeriodOf, loadedPeriods, periodsAskedFor } from '../reports/periods.js';
import type { Report } from '../reports/report.js';
import { withPeriodOfDay } from '../reports/run-report.js';
import { covers, spanOf } from '../reports/span.js';
import { MONTH_NAMES, type Period, periodLabel, periodRanges, WHOLE_YEAR } from '../schema/period.js';
import { groupedBy } from '../shared/collections.js';
import type { Manifest } from '../store/manifest.js';
import type { Given } from './answers.js';
import type { Suggestion } from './suggestion.js';

const WORDS: Record<string, string> = {
  all: 'All that is loaded',
  busiest: 'The busiest month',
  'year-before': 'The same months a year earlier',
};

/** The years, quarters and months that the lake has and that the type takes, latest first. */
export function periodChoices(type: ParameterType, loaded: Period[]): Suggestion[] {
  const takes = (text: string): boolean => text === type.nullWord || type.parse(text) !== undefined;
  const latest =
    type.picks === 'year' || type.picks === 'quarter'
      ? `The latest ${type.picks}`
      : 'The latest twelve months';
  const words = Object.entries({ latest, ...WORDS }).map(([value, name]) => ({ value, code: value, name }));
  const inOrder = loaded.toSorted((a, b) => spanOf(b).first - spanOf(a).first);
  const periods = [...groupedBy(inOrder, ({ year }) => year)].flatMap(([year, ofYear]) => {
    const parts = ofYear.filter(({ month }) => month !== WHOLE_YEAR);
    const quarters = new Set(parts.map(({ month }) => Math.ceil(month / 3)));
    const months = new Set(parts.filter(({ grain }) => grain !== 'quarter').map(({ month }) => month));
    return [
      [String(year), 'The year'],
      ...[...quarters].map((quarter) => [
        `${year}-Q${quarter}`,
        `${MONTH_NAMES[3 * quarter - 3]} to ${MONTH_NAMES[3 * quarter - 1]}`,
      ]),
      ...[...months].map((month) => [periodLabel({ year, month }), MONTH_NAMES[month - 1]]),
    ].map(([value = '', name = '']) => ({ value, code: value, name }));
  });
  return [...words, ...periods].filter(({ value }) => takes(value));
}

/** The loaded periods that an answer stands on, such as "2008-01 to 2008-03"; empty if that is not known. */
export function periodCovered({ tables }: Manifest, report: Report, given: Given): string {
  const loaded = loadedPeriods(tables, report);
  const bound = bind(report, withPeriodOfDay(report, given));
  const values = [...bound.values].filter(([{ type }]) => type.picks || type.isPeriod === 'main');
  if (values.length === 0) return '';
  const isAll = values.some(([, value]) => value === 'all');
  const span = periodsAskedFor(loaded, bound).find(({ isEarlier }) => !isEarlier);
  const text =
    span || isAll
      ? periodRanges(loaded.filter((period) => isAll || (span && covers(span, spanOf(period)))))
      : (defaultPeriodOf(tables, report) ?? '');
  return text.replaceAll('..', ' to ');
}
