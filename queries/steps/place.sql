/*
gives: A select of the OpenFlights airports that a parameter of the type `place` or `location` means.
takes: [parameter]
*/
select pl.airport_id, pl.city_id, pl.latitude, pl.longitude from places as pl cross join params as p
where pl.name = lower(p.$parameter) and if(p.$parameter = upper(p.$parameter), pl.code_rank, pl.city_rank) = 1
