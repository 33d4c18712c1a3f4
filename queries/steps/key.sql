/*
gives: The `key` of the group that a row of `t` is in. `time` is its key if `by` is a time or `all`.
takes: ["time = {{ time_key(t, 'all') }}"]
parameters: { by: by }
*/
case p."by"
  when 'carrier' then t.carrier_code
  when 'origin' then t.origin
  when 'dest' then t.dest
  when 'route' then t.origin || '-' || t.dest
  else $time
end
