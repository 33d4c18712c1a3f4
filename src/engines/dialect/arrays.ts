import { failure, given, type Macro } from './macro.js';

/** The first of each value for which `condition` holds, in their order. */
function firstOfEach(items: string, condition = 'true'): string {
  return `list_filter(${items}, lambda _item, _at: list_position(${items}, _item) = _at and ${condition})`;
}

function hasNull(items: string): string {
  return `list_count(${items}) < len(${items})`;
}

/** Whether any of these is `sought`; unknown if none is but some are null. */
function anyIs(sought: boolean, answer: boolean): Macro {
  return `(tests) as case when list_contains(tests, ${sought}) then ${answer} when list_count(tests) = len(tests) then ${!answer} end`;
}

const WRONG_WAY = `if(_.low is null or _.high is null or _.step is null, null,
  ${failure('bigint', `'The step of a sequence must lead from its start to its end, not away from '`, '_.high')})`;

const MAKES_MAPS = /map|^histogram/;

export const ARRAY_MACROS: Record<string, Macro> = {
  // No function of DuckDB's measures both arrays and maps. The tables have no maps, so a query must make its own.
  cardinality: ({ named }) => [
    [...named].some((name) => MAKES_MAPS.test(name))
      ? `(items) as cast(if(typeof(items) like 'MAP(%)', len(json_keys(to_json(items))), json_array_length(to_json(items))) as bigint)`
      : '(items) as len(items)',
  ],
  element_at: '(items, place) as items[place]',
  array_join: [
    `(items, separator) as if(list_count(items) = 0, '', array_to_string(items, separator))`,
    `(items, separator, blank) as if(len(items) = 0, '', array_to_string(${given(
      ['items', 'blank'],
      'list_transform(_.items, lambda _item: coalesce(cast(_item as varchar), _.blank))',
    )}, separator))`,
  ],
  array_max: `(items) as if(${hasNull('items')}, null, list_max(items))`,
  array_min: `(items) as if(${hasNull('items')}, null, list_min(items))`,
  array_position: `(items, sought) as if(items is null or sought is null, null, coalesce(list_position(items, sought), 0))`,
  array_distinct: `(items) as ${given(['items'], firstOfEach('_.items'))}`,
  array_union: `(one, other) as ${given(['one', 'other'], firstOfEach('(_.one || _.other)'))}`,
  array_intersect: `(one, other) as if(other is null, null,
    ${given(['one', 'other'], firstOfEach('_.one', 'list_position(_.other, _item) is not null'))})`,
  array_except: `(one, other) as if(other is null, null,
    ${given(['one', 'other'], firstOfEach('_.one', 'list_position(_.other, _item) is null'))})`,
  array_remove: `(items, unwanted) as if(unwanted is null, null,
    ${given(['items', 'unwanted'], 'list_filter(_.items, lambda _item: _item is distinct from _.unwanted)')})`,
  arrays_overlap: `(one, other) as case
    when list_has_any(one, other) then true
    when len(one) * len(other) = 0 or not (${hasNull('one')} or ${hasNull('other')}) then false end`,
  slice: `(items, place, size) as if(place < -len(items) or size = 0, items[1:0],
    list_slice(list_slice(items, place, len(items)), 1, size))`,
  trim_array: '(items, size) as list_slice(items, 1, len(items) - size)',
  reverse: `(items) as if(typeof(items) like '%]',
    cast_to_type(list_reverse(cast(items as varchar[])), items), cast_to_type(reverse(cast(items as varchar)), items))`,
  // Each value is reckoned from the first, so that steps of a month from the 31st do not drift to the 28th.
  sequence: [
    `(low, high) as ${given(
      ['low', 'high'],
      `list_transform(generate_series(0, _.high - _.low, if(_.high < _.low, -1, 1)), lambda _at: _.low + cast(_at as integer))`,
    )}`,
    `(low, high, step) as ${given(
      ['low', 'high', 'step'],
      `list_filter(
        list_transform(range(coalesce(nullif(len(generate_series(_.low, _.high, _.step)), 0), ${WRONG_WAY}) + 1),
          lambda _at: cast_to_type(_.low + _at * _.step, _.low)),
        lambda _item: _item between least(_.low, _.high) and greatest(_.low, _.high))`,
    )}`,
  ],
  /** What any_match, all_match and none_match are rewritten to, as a macro cannot take a lambda. */
  any_true: anyIs(true, true),
  all_true: anyIs(false, false),
  none_true: anyIs(true, false),
  /** What `reduce` is rewritten to run over. */
  starting_with: '(items, state) as [state] || items',
  map_agg: `(label, amount) as list_transform(
    [list({'key': label, 'value': amount}) filter (label is not null)],
    lambda _entries: map_from_entries(list_filter(_entries,
      lambda _entry, _at: list_position(list_transform(_entries, lambda _other: _other['key']), _entry['key']) = _at)))[1]`,
};
