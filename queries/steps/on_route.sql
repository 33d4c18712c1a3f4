/*
gives: A condition that the `origin` and `dest` of a row of `t` are among the airports asked for.
parameters:
  from: { type: airports, description: 'Only from this airport, city or market.' }
  to: { type: airports, description: 'Only to this airport, city or market.' }
*/
(p."from" is null or contains(split(upper(p."from"), '+'), t.origin))
and (p."to" is null or contains(split(upper(p."to"), '+'), t.dest))
