/*
title: Routes by passenger miles
question: Which airport routes have the most passenger miles?
definition: >-
  Routes are directed: LAX to JFK is one, JFK to LAX another. All carriers are added up.
needs: [segments]
uses: [distance_mi]
chart: { type: lines, label: origin, to: dest, value: passenger_miles, top: 300, points: airport-passengers }
*/
with {{ params }},
{{ traffic }},
{{ top_routes(passenger_miles) }}
