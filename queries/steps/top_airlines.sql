/*
gives: The rest of a report that ranks airlines by their number of `routes` (`r`) that meet a condition.
takes: [condition]
columns:
  airline_code: Code on the routes
  airline: Airline name
  routes: Number of such routes
*/
ranked as (
  select r.airline_code, a.name as airline, count(*) as routes,
    row_number() over (order by count(*) desc, r.airline_code) as ranking
  from routes as r
  join route_airlines as a on a.airline_code = r.airline_code
  cross join params as p
  where $condition
  group by r.airline_code, a.name
)
select airline_code, airline, routes
{{ top_ranked }}
order by ranking
