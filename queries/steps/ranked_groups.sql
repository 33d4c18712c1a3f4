/*
gives: >-
  The step `ranked`, with the rows of a step `grouped` that have a `key`, their `name`, and their `ranking`: by a
  measure and cut by `top`, or in order and uncut if `by` is a time. `label` is as in `named_carriers`.
takes: [measure, label]
parameters: { by: by, top: { type: top, description: How many rows. Months and years are never cut. } }
columns:
  key: 'The group: a code such as AA, JFK or JFK-LAX, a time such as 2008-02, or all'
  name: The same in words
*/
{{ named_carriers($label) }},
-- The cut comes first, so that only the groups that are shown need a name.
shown as (
  select g.*
  from (
    select
      g.*, p."by" in ('month', 'quarter', 'year') as is_time,
      row_number() over (order by if(p."by" in ('month', 'quarter', 'year'), 0, g.$measure) desc, g.key) as ranking
    from grouped as g cross join params as p
    where g.key is not null
  ) as g
  cross join params as p
  where g.is_time or g.ranking <= coalesce(p.top, g.ranking)
),
ranked as (
  select
    g.*,
    case
      when p."by" = 'route' then coalesce(a.name, split_part(g.key, '-', 1)) || ' to ' || coalesce(b.name, split_part(g.key, '-', 2))
      when p."by" = 'month' and try_cast(substr(g.key, 6) as integer) is not null
        then split_part('January February March April May June July August September October November December', ' ', try_cast(substr(g.key, 6) as integer))
          || ' ' || substr(g.key, 1, 4)
      when p."by" = 'all' then 'All'
      else coalesce(c.name, a.name, g.key)
    end as name
  from shown as g
  cross join params as p
  left join named_carriers as c on c.carrier_code = if(p."by" = 'carrier', g.key, null)
  left join airport_labels as a on a.airport_code = if(p."by" in ('origin', 'dest', 'route'), split_part(g.key, '-', 1), null)
  left join airport_labels as b on b.airport_code = if(p."by" = 'route', split_part(g.key, '-', 2), null)
)
