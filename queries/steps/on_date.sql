/*
gives: A condition that a flight `t` is scheduled to leave on the local day asked for.
parameters: { date: date }
*/
(p.date is null or t.flight_date = cast(p.date as date))
