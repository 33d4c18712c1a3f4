import type { Figure } from '../page-data.js';
import { mountAirportCharts } from './airport-charts.js';
import { bars, columns, days, months, stacks } from './charts.js';
import { dataIn, drawToFit, element } from './dom.js';
import { areaMap, changeMap, lineMap, pointMap } from './maps.js';
import { scatter } from './scatter.js';
import { mountTable } from './tables.js';
import { trend } from './trend.js';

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

/** Draws the pictures below `root`, and makes its tables sortable. */
export function mountResults(root: ParentNode): void {
  root.querySelectorAll('[data-table]').forEach(mountTable);
  root.querySelectorAll<HTMLElement>('[data-figure]').forEach(mountFigure);
}
