/*
title: Airlines with stops on the way
question: Which airlines have routes with a given number of stops?
definition: Routes with exactly that many stops, counted by the airline code on the route.
needs: [routes]
parameters:
  stops: { type: count, default: 1, description: Stops on the way. }
  top: { type: top, default: all }
chart: { type: bars, label: airline, value: routes }
*/
with {{ params }},
{{ top_airlines(r.stops = coalesce(p.stops, r.stops)) }}
