import { failure, forEachArity, given, type Macro } from './macro.js';

function nullIfAnyIs(name: string): Macro {
  return (use) =>
    forEachArity(
      use,
      (values) => `if(${values.map((value) => `${value} is null`).join(' or ')}, null, ${name}(${values}))`,
    );
}

function wilsonBound(sign: string): Macro {
  const [share, squared] = ['(successes * 1e0 / trials)', '(z * z * 1e0 / trials)'];
  return `(successes, trials, z) as
    (${share} + ${squared} / 2 ${sign} z * sqrt(${share} * (1 - ${share}) / trials + ${squared} / (4 * trials))) / (1 + ${squared})`;
}

const DIGITS = `'0123456789abcdefghijklmnopqrstuvwxyz'`;

export const NUMBER_MACROS: Record<string, Macro> = {
  greatest: nullIfAnyIs('greatest'),
  least: nullIfAnyIs('least'),
  truncate: ['(amount) as trunc(amount)', '(amount, decimals) as trunc(amount, decimals)'],
  /**
   * Wraps what is cast to a whole number, as DuckDB would round a half to the even one.
   * It may be of any type; cast_to_type takes that of a bare null only inside a struct.
   */
  halves_up: `(amount) as
    if(typeof(amount) in ('DOUBLE', 'FLOAT'), 
      cast_to_type({'it': round(try_cast(amount as double))}, {'it': amount})['it'], amount)`,
  width_bucket: [
    `(amount, low, high, buckets) as cast(case
      when buckets <= 0 or low = high
        then ${failure('bigint', `'width_bucket needs two different bounds and at least one bucket.'`)}
      when amount < least(low, high) then if(low < high, 0, buckets + 1)
      when amount >= greatest(low, high) then if(low < high, buckets + 1, 0)
      when low < high then floor(buckets * (amount * 1e0 - low) / (high * 1e0 - low)) + 1
      else buckets - floor(buckets * (amount * 1e0 - high) / (low * 1e0 - high)) end as bigint)`,
    `(amount, bounds) as
      if(amount is null, null, ${given(['amount', 'bounds'], 'len(list_filter(_.bounds, lambda _bound: _bound <= _.amount))')})`,
  ],
  e: '() as exp(1)',
  infinity: `() as cast('infinity' as double)`,
  nan: `() as cast('nan' as double)`,
  is_nan: '(amount) as isnan(amount)',
  is_finite: '(amount) as isfinite(amount)',
  is_infinite: '(amount) as isinf(amount)',
  rand: ['() as random()', '(bound) as cast(floor(random() * bound) as bigint)'],
  random: [
    '() as random()',
    '(bound) as cast(floor(random() * bound) as bigint)',
    '(low, bound) as low + cast(floor(random() * (bound - low)) as bigint)',
  ],
  to_base: [
    `(amount, radix) as if(amount < 0, '-', '') || lower(to_base(abs(amount), radix))`,
    '(amount, radix, size) as to_base(amount, radix, size)',
  ],
  from_base: `(digits, radix) as if(starts_with(digits, '-'), -1, 1) * ${given(
    ['digits', 'radix'],
    `list_reduce(
      list_transform(string_split(lower(regexp_replace(_.digits, '^[+-]', '')), ''), lambda _digit: if(
        _digit = '' or strpos(left(${DIGITS}, _.radix), _digit) = 0,
        ${failure('bigint', `'from_base cannot read '`, '_.digits')},
        strpos(left(${DIGITS}, _.radix), _digit) - 1)),
      lambda _sum, _next: _sum * _.radix + _next)`,
  )}`,
  bitwise_and: '(one, other) as one & other',
  bitwise_or: '(one, other) as one | other',
  bitwise_xor: '(one, other) as xor(one, other)',
  bitwise_not: '(bits) as ~bits',
  wilson_interval_lower: wilsonBound('-'),
  wilson_interval_upper: wilsonBound('+'),
  /** Of n sorted values Athena takes the one after the first ⌊share × n⌋; DuckDB, on a boundary, the one before. */
  just_above: '(share) as if(share between 0 and 1, least(1e0, share + 1e-12), 2)',
  each_just_above:
    '(shares) as list_transform(shares, lambda _share: if(_share between 0 and 1, least(1e0, _share + 1e-12), 2))',
};
