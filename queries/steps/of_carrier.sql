/*
gives: A condition that a row of `t` is of the carrier asked for.
parameters: { carrier: carrier }
*/
(p.carrier is null or t.carrier_code = upper(p.carrier))
