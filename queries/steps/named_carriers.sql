/*
gives: The step `named_carriers`, with a `name` for each `carrier_code`. `label` is a column of `carrier_labels`.
takes: [label]
*/
named_carriers as (
  select carrier_code, $label as name from carrier_labels
)
