/** CI runs every case of the tests that repeat one check many times. `npm test` alone runs a share, to stay short. */
export const IS_THOROUGH = Boolean(process.env.AIRLAKE_THOROUGH);

/** One case in this many is run. */
export const THINNING = IS_THOROUGH ? 1 : 5;

export function casesOf(all: number) {
  return Math.ceil(all / THINNING);
}
