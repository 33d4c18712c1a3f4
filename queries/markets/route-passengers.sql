/*
title: Routes by passengers
question: Which airport routes carry the most passengers?
definition: >-
  Routes are directed: LAX to JFK is one, JFK to LAX another. All carriers are added up.
needs: [segments]
uses: [distance_mi]
chart: { type: lines, label: origin, to: dest, value: passengers, top: 300, points: airport-passengers }
*/
with {{ params }},
{{ traffic }},
{{ top_routes(passengers) }}
