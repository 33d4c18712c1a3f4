import { type DuckDBType, DuckDBTypeId as Id } from '@duckdb/node-api';
import { literal } from '../shared/sql.js';

// SQL that spells a value as `String` does in a `Row`. A query's macros take the names of DuckDB's functions, hence `OWN`.
export const OWN = 'system.main';

const WHOLE = /^U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/;
/** A double holds every decimal of this many digits. */
const EXACT_DIGITS = 15;

const asText = (value: string): string => `cast(${value} as varchar)`;

export function asDouble(value: string, type: DuckDBType): string {
  const isWide = type.typeId === Id.DECIMAL && type.width > EXACT_DIGITS;
  return `cast(${isWide ? asText(value) : value} as double)`;
}

/** DuckDB's JSON has JavaScript's digits and notation, but for `.0` and the sign of an exponent. */
function numberText(value: string): string {
  const json = asText(`${OWN}.to_json(${value})`);
  return `case
    when ${OWN}.abs(${value}) < 1e15 and ${value} = ${OWN}.trunc(${value}) then ${asText(`cast(${value} as bigint)`)}
    when ${OWN}.abs(${value}) < 1e15 then ${json}
    else ${OWN}.replace(${OWN}.regexp_replace(${json}, '\\.0$', ''), 'e', 'e+') end`;
}

function withThreeDecimals(text: string): string {
  const padded = `${OWN}.regexp_replace(${text}, '(:\\d\\d)$', '\\1.')`;
  return `${OWN}.regexp_replace(${OWN}.regexp_replace(${padded}, '(\\.\\d*)$', '\\1000'), '(\\.\\d{3}\\d*?)0*$', '\\1')`;
}

/** As `isoTimestamp`. The first case is the quick one, and takes every time in a lake. */
export function isoText(value: string, type: DuckDBType): string {
  const text = asText(value);
  const decimals = `case when ${OWN}.contains(${text}, '.') then ${withThreeDecimals(text)} else ${text} end`;
  const any = `${OWN}.regexp_replace(${decimals}, '^(\\d{4}-\\d\\d-\\d\\d) (\\d.*)$', '\\1T\\2Z')`;
  if (type.typeId !== Id.TIMESTAMP) return any;
  return `case when ${value} is null then null
    when ${value} between timestamp '0001-01-01' and timestamp '9999-12-31' and ${OWN}.epoch_us(${value}) % 1000000 = 0
    then ${OWN}.strftime(${value}, '%Y-%m-%dT%H:%M:%SZ') else ${any} end`;
}

/** Not `array_to_string`: that is a macro, whose body would call the query's macros. */
export function joinedText(list: string, separator: string): string {
  return `case when ${OWN}.len(${list}) = 0 then '' else ${OWN}.list_aggr(${list}, 'string_agg', '${separator}') end`;
}

function joined(open: string, list: string, item: string | undefined, close: string): string | undefined {
  const items = `${OWN}.list_transform(${list}, lambda item: ${item})`;
  return item && `'${open}' || ${joinedText(items, ', ')} || '${close}'`;
}

/** Inside a list, a map or a row, text has quotes and a null is spelled out. */
function itemText(value: string, type: DuckDBType): string | undefined {
  const isText = type.typeId === Id.VARCHAR || type.typeId === Id.ENUM;
  const text = isText
    ? `'''' || ${OWN}.replace(${asText(value)}, '''', '''''') || ''''`
    : spelled(value, type);
  return text && `coalesce(${text}, 'NULL')`;
}

function spelled(value: string, type: DuckDBType): string | undefined {
  const field = (row: string, name: string): string => `${OWN}.struct_extract(${row}, ${literal(name)})`;
  switch (type.typeId) {
    case Id.FLOAT:
    case Id.DOUBLE:
      return numberText(asDouble(value, type));
    case Id.LIST:
    case Id.ARRAY:
      return joined('[', value, itemText('item', type.valueType), ']');
    case Id.MAP: {
      const [key, item] = [
        itemText(field('item', 'key'), type.keyType),
        itemText(field('item', 'value'), type.valueType),
      ];
      return joined('{', `${OWN}.map_entries(${value})`, key && item && `${key} || ': ' || ${item}`, '}');
    }
    case Id.STRUCT: {
      const items = type.entryNames.map(
        (name) => name && itemText(field(value, name), type.typeForEntry(name)),
      );
      if (!items.every(Boolean)) return undefined;
      const entries = type.entryNames.map(
        (name, index) => `${literal(`${literal(name)}: `)} || ${items[index]}`,
      );
      return `case when ${value} is not null then '{' || ${entries.join(" || ', ' || ")} || '}' end`;
    }
    case Id.VARCHAR:
    case Id.ENUM:
    case Id.UUID:
    case Id.BOOLEAN:
    case Id.DECIMAL:
    case Id.DATE:
    case Id.TIME:
    case Id.INTERVAL:
    case Id.TIMESTAMP:
    case Id.TIMESTAMP_S:
    case Id.TIMESTAMP_MS:
    case Id.TIMESTAMP_NS:
      return asText(value);
    default:
      return WHOLE.test(Id[type.typeId]) ? asText(value) : undefined;
  }
}

/** Undefined for a type that only the driver can spell, such as a blob. */
export function valueText(value: string, type: DuckDBType): string | undefined {
  if (type.typeId === Id.DECIMAL) return numberText(asDouble(value, type));
  return type.typeId === Id.TIMESTAMP_MS ? withThreeDecimals(asText(value)) : spelled(value, type);
}
