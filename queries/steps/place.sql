/*
gives: A select of the OpenFlights airports that a parameter of the type `place` or `location` means.
takes: [parameter]
*/
select pl.airport_id, pl.city_id, pl.latitude, pl.longitude
from params as p
cross join unnest(split(lower(p.$parameter), '+')) as wanted (name)
join places as pl on pl.name = wanted.name
where if(p.$parameter = upper(p.$parameter), pl.code_rank, pl.city_rank) = 1
