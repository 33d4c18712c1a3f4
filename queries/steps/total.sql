/*
gives: The sum of a column, or null if a row lacks it, since a part must not pass for the whole.
takes: [column]
*/
if(count($column) = count(*), sum($column), null)
