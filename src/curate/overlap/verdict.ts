import type { Comparison } from './comparison.js';
import type { Evidence, RouteEvidence } from './evidence.js';

export type Action =
  /** Even the equal rows are other records. */
  | 'add'
  /** Equal rows are one record; all others are separate. */
  | 'match'
  /** Rows with one key are one record, and the later has its figures. */
  | 'revise'
  /** Every row of the lake with a key of the file's gives way. */
  | 'replace'
  /** One side's rows are the sums of the other's, and give way to them. */
  | 'old-are-totals'
  | 'new-are-totals';

export type Uncertainty = 'revision' | 'totals' | 'coincidence' | 'airports' | 'partners';

/** With `unsure`, the action is only the likeliest, for a file that can no longer be refused. */
export interface Verdict {
  action: Action;
  unsure?: Uncertainty;
}

const NEARLY_ALL = 0.9;
/** Fewer cells or rows than this show no pattern. */
const ENOUGH = 10;
const UNLIKELY = 1e-3;

/** What the counts say about the two sides as wholes. */
function patternsIn(
  evidence: Evidence,
): Record<'isContained' | 'isCovered' | 'cellsAgree', boolean> & { smaller: number } {
  const { oldRows, newRows, equal, agreeingRows, agreeingCells, sharedCells } = evidence;
  const smaller = Math.min(oldRows, newRows);
  return {
    smaller,
    isContained: equal === smaller,
    isCovered: agreeingRows >= smaller * NEARLY_ALL,
    // Downloads hold whole cells, whereas a file that was cut in parts has cells on both sides of the cut.
    cellsAgree: agreeingCells >= sharedCells * NEARLY_ALL,
  };
}

/** Whether rows may be equal only because the files have too few columns to tell records apart. */
function mayBeEqualByChance(evidence: Evidence): boolean {
  const { equal, twinShare, sharedCells } = evidence;
  const { isContained, cellsAgree } = patternsIn(evidence);
  if (equal === 0 || twinShare === 0 || sharedCells < ENOUGH || cellsAgree) return false;
  return !isContained || twinShare ** equal > UNLIKELY;
}

/** The side that has one row for each key where the other has, or could have, several. */
function totalsSide(
  { oldRepeats, newRepeats }: Evidence,
  { hasFinerKey }: Comparison,
): 'old' | 'new' | undefined {
  if (newRepeats === 0 && (oldRepeats > 0 || (hasFinerKey.old && !hasFinerKey.new))) return 'new';
  if (oldRepeats === 0 && (newRepeats > 0 || (hasFinerKey.new && !hasFinerKey.old))) return 'old';
  return undefined;
}

/** A key that names a record can still repeat now and then, and a cut can fall between its rows. */
function isNamedByKey(evidence: Evidence, { isIdentity }: Comparison): boolean {
  const { contested, equal, oldRepeats, newRepeats, sharedCells } = evidence;
  const { smaller, cellsAgree } = patternsIn(evidence);
  const mayBeRepeats = contested <= 3 * (oldRepeats + newRepeats) && contested + equal < smaller * NEARLY_ALL;
  return isIdentity && (!mayBeRepeats || (cellsAgree && (equal > 0 || sharedCells >= ENOUGH)));
}

/** One side repeats the other's keys. Two carriers that each fly once a day do that too, so more must agree. */
function isRevision(evidence: Evidence, { marks, sums, hasOwner }: Comparison): boolean {
  const { contested, contestedAlike, equal, cellSizes } = evidence;
  if (contestedAlike * 2 < contested || (patternsIn(evidence).smaller < ENOUGH && !hasOwner)) return false;
  return marks.length > 0 || sums.length > 0 || equal >= contested || cellSizes >= 3;
}

/** Rows are never revised here, and many are equal. Those are one record only in a copy, a subset or whole cells. */
function withoutId(evidence: Evidence): Verdict {
  const { equal, contested, twinShare, sharedCells, agreeingCells, oldRows, newRows } = evidence;
  const { smaller, isContained, isCovered } = patternsIn(evidence);
  const isCopy = isContained && oldRows === newRows;
  const areCellsEqual = contested === 0 && agreeingCells === sharedCells;
  const isNoChance = twinShare ** equal <= UNLIKELY || (areCellsEqual && sharedCells >= ENOUGH);
  if (isCopy || ((isContained || areCellsEqual) && isNoChance)) return { action: 'match' };
  // The same number of rows in every cell is a copy whose figures were changed, as by rounding.
  if (isCovered && smaller >= ENOUGH) return { action: 'replace', unsure: 'revision' };
  return { action: 'match', unsure: equal > 0 ? 'coincidence' : undefined };
}

function byKeys(evidence: Evidence, comparison: Comparison): Verdict {
  if (comparison.lacksId) return withoutId(evidence);
  const { equal, contested, contestedAlike, oldRows, newRows, oldTouched, newTouched, sharedCells } =
    evidence;
  const { smaller, isCovered, cellsAgree } = patternsIn(evidence);
  const asMatched: Verdict = {
    action: 'match',
    unsure: !comparison.isIdentity && mayBeEqualByChance(evidence) ? 'coincidence' : undefined,
  };
  if (contested === 0) return asMatched;
  if (isNamedByKey(evidence, comparison)) return { action: 'revise' };

  if (comparison.sums.length > 0) {
    const side = totalsSide(evidence, comparison);
    if (side && evidence.unequalTotals === 0) return { action: `${side}-are-totals` };
    const touchesAll = oldTouched >= oldRows * NEARLY_ALL || newTouched >= newRows * NEARLY_ALL;
    if (comparison.hasFinerKey.old || comparison.hasFinerKey.new || (side && touchesAll && !isCovered))
      return { action: 'replace', unsure: 'totals' };
  }
  if (isCovered && isRevision(evidence, comparison)) return { action: 'revise' };
  if (contestedAlike === 0 && !(isCovered && smaller >= ENOUGH)) return asMatched;
  const mayBeRevision =
    isCovered ||
    equal + contestedAlike >= smaller * NEARLY_ALL ||
    (cellsAgree && (equal > 0 || sharedCells >= ENOUGH));
  return mayBeRevision ? { action: 'replace', unsure: 'revision' } : asMatched;
}

/** One side has airport codes and the other ids, so rows that are alike in all else may be of other airports. */
function withoutAirports(
  evidence: Evidence,
  comparison: Comparison,
  { isOneAirportEach, hasTwinRoute }: RouteEvidence,
): Verdict {
  const { equal, contested, twinShare, oldRows, newRows } = evidence;
  const { isContained, isCovered } = patternsIn(evidence);
  // Equal fares are common between any airports.
  if (comparison.lacksId && equal > 0 && !(isContained && oldRows === newRows))
    return { action: 'match', unsure: 'airports' };
  const isTelling = comparison.hasDetails || comparison.marks.length > 0;
  if (equal + contested === 0 || (isContained && (isTelling || hasTwinRoute || oldRows === newRows)))
    return { action: 'match' };
  if (isOneAirportEach && !(isTelling && isCovered)) {
    if (equal === 0 || (isTelling && twinShare === 0)) return { action: 'match' };
    if (!hasTwinRoute && !isTelling) return { action: 'add' };
  }
  const verdict = byKeys(evidence, comparison);
  return isTelling && !verdict.unsure ? verdict : { action: 'match', unsure: 'airports' };
}

export function judge(evidence: Evidence, comparison: Comparison): Verdict {
  return evidence.routes
    ? withoutAirports(evidence, comparison, evidence.routes)
    : byKeys(evidence, comparison);
}
