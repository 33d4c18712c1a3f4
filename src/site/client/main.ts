import type { Figure } from '../page-data.js';
import { mountAirportCharts } from './airport-charts.js';
import { bars, columns, days, months, stacks } from './charts.js';
import { dataIn, drawToFit, element } from './dom.js';
import { areaMap, changeMap, lineMap, pointMap } from './maps.js';
import { scatter } from './scatter.js';
import { mountTable } from './tables.js';
import { trend } from './trend.js';
import { mountTripFinder } from './trip-finder.js';

const DRAWINGS = {
  bars,
  stacks,
  columns,
  trend,
  scatter,
  months,
  days,
  points: pointMap,
  lines: lineMap,
  changes: changeMap,
  areas: areaMap,
};

function mountFigure(root: HTMLElement): void {
  const figure = dataIn<Figure>(root);
  const { type } = figure.chart;
  if (type === 'airports') {
    mountAirportCharts(root, figure, document.querySelector('tbody td')?.textContent);
    return;
  }
  const holder = root.appendChild(element('div'));
  drawToFit(holder, (width) => [DRAWINGS[type](figure, width)].flat());
}

document.querySelectorAll('[data-table]').forEach(mountTable);
document.querySelectorAll<HTMLElement>('[data-figure]').forEach(mountFigure);
document.querySelectorAll('[data-trip-finder]').forEach(mountTripFinder);
