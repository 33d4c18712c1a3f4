const MINUTES_A_DAY = 1440;

/** `9:05`, `09:05:00.000`, `9:05 PM`; after a date too, and before a local offset. A time in UTC is not local. */
const CLOCK =
  /^(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T])?(\d\d?)[:h](\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?(?:[-+](?!00)\d\d(?::?\d\d)?)?$/i;
/** As pandas and Python write one: `0 days 09:05:00`, `-1 days +23:55:00`, `1 day, 0:00:00`; or plain `-0:05`. */
const TIMEDELTA = /^(?:(-?\d+) days?,? \+?|(-))?(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,]0+)?)?$/;
const WHOLE_DAYS = /^(-?\d+) days?$/;
const ISO_DURATION = /^P(-?\d+)DT(\d+)H(\d+)M(\d+)S$/;
/** Excel keeps a time as a share of the day, behind the day's serial number if it has one. */
const SHARE_OF_DAY = /^(?:0|\d{5})?[.,]\d*[1-9]\d*$|^\d[.,]\d+e-0*\d$/i;

/** The minutes in a length of time, or undefined if the text is not one. */
export function minutesIn(text: string): number | undefined {
  const iso = ISO_DURATION.exec(text);
  const parts = iso ? [text, iso[1], '', ...iso.slice(2)] : (TIMEDELTA.exec(text) ?? WHOLE_DAYS.exec(text));
  if (!parts) return undefined;
  const [, days = '0', minus, hours = '0', minutes = '0', seconds = '0'] = parts;
  const time = Number(hours) * 60 + Number(minutes) + Number(seconds) / 60;
  return Number(days) * MINUTES_A_DAY + (minus ? -time : time);
}

export function isShareOfDay(text: string): boolean {
  return SHARE_OF_DAY.test(text);
}

/** A time of day as the number hhmm, or undefined if the text is none. */
export function hhmmIn(text: string): number | undefined {
  const [, hours, minutes, half] = CLOCK.exec(text) ?? [];
  if (hours !== undefined) {
    if (half && Number(hours) > 12) return undefined;
    const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
    return hour * 100 + Number(minutes);
  }
  const sinceMidnight = isShareOfDay(text) ? minutesInShare(text) : minutesIn(text);
  if (sinceMidnight === undefined || sinceMidnight < 0) return undefined;
  return Math.floor(sinceMidnight / 60) * 100 + Math.floor(sinceMidnight % 60);
}

/** A share that is rounded so far that it falls between two minutes is no time. */
function minutesInShare(text: string): number | undefined {
  const minutes = (Number(text.replace(',', '.')) % 1) * MINUTES_A_DAY;
  return Math.abs(minutes - Math.round(minutes)) < 0.1 ? Math.round(minutes) : undefined;
}
