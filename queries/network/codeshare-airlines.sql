/*
title: Codeshare airlines
question: Which airlines sell the most routes that another airline flies?
definition: Routes flagged as codeshares, counted by the airline code on the route.
needs: [routes]
parameters:
  top: { type: top, default: all }
chart: { type: bars, label: airline, value: routes }
*/
with {{ params }},
{{ top_airlines(r.codeshare) }}
