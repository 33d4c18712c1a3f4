/*
gives: The `from` and `where` of a last select, which keep the first `top` rows of a step `ranked` by its `ranking`.
parameters: { top: top }
*/
from ranked cross join (select top from params) as p
where ranking <= coalesce(p.top, ranking)
