/*
gives: The columns of punctuality for a group of rows of `flight_totals` or `flight_time_totals`, which follow its `key` and `name`.
columns:
  key: The group
  name: The same in words
  flights: Scheduled flights
  on_time_pct: Arrived less than 15 minutes late, in per cent
  cancelled_pct: Cancelled, in per cent
  diverted_pct: Landed elsewhere, in per cent
  avg_departure_delay_min: Average minutes late leaving
  avg_arrival_delay_min: Average minutes late arriving
*/
sum(flights) as flights,
round(100e0 * {{ total(on_time) }} / sum(flights), 2) as on_time_pct,
round(100e0 * {{ total(cancelled) }} / sum(flights), 2) as cancelled_pct,
round(100e0 * {{ total(diverted) }} / sum(flights), 2) as diverted_pct,
round(1e0 * sum(departure_delay_min) / nullif(sum(departure_delays), 0), 2) as avg_departure_delay_min,
round(1e0 * sum(arrival_delay_min) / nullif(sum(arrival_delays), 0), 2) as avg_arrival_delay_min
