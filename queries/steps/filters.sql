/*
gives: The conditions `on_route` and `of_carrier` together.
*/
{{ on_route }}
and {{ of_carrier }}
